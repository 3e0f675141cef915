import type { RankerReport } from '../../../schema/api/ranker.js';
import { useApi } from '../../api/queries.js';
import { formatPercent } from '../../i18n/format.js';
import { language, t } from '../../i18n/translate.js';
import { Tile, Tiles } from '../../ui/tiles.js';
import { REPORT_REFRESH } from '../frame/range.js';
import { shareColumn } from '../table/columns.js';
import { TablePanel } from '../table/table-panel.js';

type Signal = RankerReport['signals'][number];

export function RankerPanel() {
  const report = useApi<RankerReport>('/v1/ranker', undefined, REPORT_REFRESH);
  const { lessons, hitRate, signals = [] } = report.data ?? {};
  return (
    <>
      {lessons ? (
        <Tiles>
          <Tile label={t('Steps learned from')} value={lessons} note={t('Each was predicted first, then learned')} />
          {hitRate != null && (
            <Tile
              label={t('Next product in the top 10')}
              value={hitRate}
              format={formatPercent}
              note={t('Over the latest steps')}
            />
          )}
        </Tiles>
      ) : null}
      <TablePanel<Signal>
        title={t('What the ranker has learned')}
        hint={t('How much each signal sets the leading products apart, in this shop')}
        from={report}
        rows={lessons ? signals : []}
        firstRows={10}
        columns={[
          { title: t('Signal'), value: ({ label }) => (language.get() === 'en' ? label.en : label.zh) },
          shareColumn(t('Weight'), ({ share }) => share, signals[0]?.share ?? 1),
        ]}
      />
    </>
  );
}
