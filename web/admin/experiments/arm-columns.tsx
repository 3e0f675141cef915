import type { ArmReport, Estimate, ExperimentReport, Metric } from '../../../schema/api/analytics-experiments.js';
import { formatPercent } from '../../i18n/format.js';
import { STRATEGIES } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { figureColumn, type Column } from '../table/columns.js';
import { IntervalPlot } from './interval-plot.js';
import { differenceFormatOf, formatOf, METRICS } from './metrics.js';

const VERDICTS = {
  better: { tone: 'good', phrase: 'Better' },
  worse: { tone: 'bad', phrase: 'Worse' },
  undecided: { tone: undefined, phrase: 'Undecided' },
} as const;

const signed = (format: (value: number) => string) => (value: number) => (value > 0 ? '+' : '') + format(value);

function estimateColumns(
  title: string,
  estimateOf: (arm: ArmReport) => Estimate | null,
  format: (value: number) => string,
): Column<ArmReport>[] {
  function cell(arm: ArmReport) {
    const estimate = estimateOf(arm);
    if (!estimate) return null;
    const { value, interval } = estimate;
    return (
      <>
        {format(value)}
        <small className="clipped muted">
          {interval
            ? t('{low} to {high}', { low: format(interval.low), high: format(interval.high) })
            : t('Too few users')}
        </small>
      </>
    );
  }
  return [
    { title, isFigure: true, value: (arm) => estimateOf(arm)?.value, cell },
    { title: t('{name}, low', { name: title }), isDownloadOnly: true, value: (arm) => estimateOf(arm)?.interval?.low },
    {
      title: t('{name}, high', { name: title }),
      isDownloadOnly: true,
      value: (arm) => estimateOf(arm)?.interval?.high,
    },
  ];
}

export function armColumns({ arms, confidence }: ExperimentReport, metric: Metric): Column<ArmReport>[] {
  const differences = arms.flatMap((arm) => arm[metric].difference ?? []);
  const reach = Math.max(
    ...differences.flatMap(({ value, interval }) => [value, interval?.low ?? 0, interval?.high ?? 0]).map(Math.abs),
  );
  return [
    { title: t('Arm'), value: (arm) => `${arm.name} · ${t(STRATEGIES[arm.strategy])}` },
    figureColumn(t('Users'), (arm) => arm.users),
    ...estimateColumns(t(METRICS[metric]), (arm) => arm[metric].mean, formatOf(metric)),
    ...estimateColumns(t('Difference'), (arm) => arm[metric].difference, signed(differenceFormatOf(metric))),
    {
      title: t('{share} interval', { share: formatPercent(confidence) }),
      cell: ({ [metric]: { difference, verdict } }) =>
        difference && (
          <IntervalPlot difference={difference} reach={reach} tone={VERDICTS[verdict ?? 'undecided'].tone} />
        ),
    },
    figureColumn(t('Lift'), (arm) => arm[metric].lift ?? undefined, signed(formatPercent)),
    {
      title: t('Verdict'),
      value: (arm) => arm[metric].verdict,
      cell: ({ [metric]: { verdict } }) => (
        <span className="badge" data-tone={verdict && VERDICTS[verdict].tone}>
          {t(verdict ? VERDICTS[verdict].phrase : 'Control')}
        </span>
      ),
    },
  ];
}
