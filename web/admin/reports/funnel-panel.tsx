import type { Funnel as FunnelReply, FunnelStep } from '../../../schema/api/analytics.js';
import { Funnel, isEmptyFunnel, STEP_NAMES } from '../../charts/funnel.js';
import { t } from '../../i18n/translate.js';
import { Loaded } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { useReport } from '../frame/range.js';
import { figureColumn, type Column } from '../table/columns.js';
import { DownloadButton } from '../table/download-button.js';

export function FunnelPanel() {
  const funnel = useReport<FunnelReply>('funnel');
  const columns: Column<FunnelStep>[] = [
    { title: t('Step'), value: (step) => t(STEP_NAMES[step.action]) },
    figureColumn(t('Users who took every step so far'), (step) => step.users),
    figureColumn(t('Users who took this step'), (step) => step.allUsers),
  ];
  return (
    <Panel
      title={t('Funnel')}
      hint={t('Users who took every step so far')}
      tools={<DownloadButton name={t('Funnel')} columns={columns} rows={funnel.data?.items} />}
    >
      <Loaded from={funnel} isEmpty={({ items }) => isEmptyFunnel(items)} empty={t('No events in this range.')}>
        {({ items }) => <Funnel steps={items} />}
      </Loaded>
    </Panel>
  );
}
