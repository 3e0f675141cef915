import { Hourglass, TriangleAlert, Trophy } from 'lucide-react';
import { useState } from 'react';
import type { ExperimentReport } from '../../../schema/api/analytics-experiments.js';
import { route, send } from '../../api/http.js';
import { formatDateTime } from '../../i18n/format.js';
import { STRATEGIES } from '../../i18n/terms.js';
import { t } from '../../i18n/translate.js';
import { optionsOf, Segmented } from '../../ui/choices.js';
import { Panel } from '../../ui/panel.js';
import { ConfirmedButton } from '../frame/confirmed-button.js';
import { DataTable } from '../table/data-table.js';
import { DownloadButton } from '../table/download-button.js';
import { armColumns } from './arm-columns.js';
import { METRICS } from './metrics.js';

export function ExperimentCard({ report }: { report: ExperimentReport }) {
  const { id, name, arms, placement, startedAt, stoppedAt } = report;
  const [metric, setMetric] = useState(report.metric);
  const columns = armColumns(report, metric);
  const path = route`/v1/experiments/${id}`;
  const period = stoppedAt
    ? `${formatDateTime(startedAt)} – ${formatDateTime(stoppedAt)}`
    : t('Since {time}', { time: formatDateTime(startedAt) });
  const tools = (
    <>
      <span className="badge" data-tone={stoppedAt ? undefined : 'accent'}>
        {stoppedAt ? t('Stopped') : t('Running')}
      </span>
      <DownloadButton name={name} columns={columns} rows={arms} />
      {stoppedAt ? (
        <ConfirmedButton
          label={t('Delete')}
          question={t('Delete “{name}” and its results?', { name })}
          change={() => send('DELETE', path)}
        />
      ) : (
        <ConfirmedButton
          label={t('Stop')}
          question={t('Stop “{name}”? It cannot be started again.', { name })}
          change={() => send('POST', `${path}/stop`)}
        />
      )}
    </>
  );
  return (
    <Panel title={name} hint={`${placement ?? t('Every placement')} · ${period}`} tools={tools}>
      <Outcome report={report} />
      <div className="row">
        <Segmented label={t('Figure')} options={optionsOf(METRICS)} value={metric} onChange={setMetric} />
      </div>
      <DataTable label={name} columns={columns} rows={arms} />
    </Panel>
  );
}

function Outcome({ report }: { report: ExperimentReport }) {
  const winner = report.arms.find((arm) => arm.name === report.winner);
  const metric = t(METRICS[report.metric]);
  return (
    <>
      {winner ? (
        <p className="notice" data-tone="good">
          <Trophy />
          {t('Arm {name}, {strategy}, wins on “{metric}”.', {
            name: winner.name,
            strategy: t(STRATEGIES[winner.strategy]),
            metric,
          })}
        </p>
      ) : (
        <p className="notice" data-tone="plain">
          <Hourglass />
          {t('No arm has been shown to win on “{metric}”.', { metric })}
        </p>
      )}
      {report.unbalanced && (
        <p className="notice">
          <TriangleAlert />
          {t(
            'The arms’ sizes do not fit their weights, so the results may be biased. Check that every arm reports its impressions.',
          )}
        </p>
      )}
    </>
  );
}
