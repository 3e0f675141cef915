import type { LiveSnapshot } from '../../schema/api/analytics-live.js';
import type { BreakdownItem } from '../../schema/api/analytics.js';
import { formatNumber, formatRate } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import { BarList } from '../ui/bar-list.js';
import { Empty } from '../ui/loaded.js';
import { Panel } from '../ui/panel.js';

const ROWS = 6;

/** Most shops have few channels. The rows that they leave go to the leading categories. */
export function Channels({ snapshot: { channels, categories, today } }: { snapshot: LiveSnapshot }) {
  const spareRows = ROWS - channels.length;
  const bars = (items: BreakdownItem[], count: number) =>
    items.slice(0, count).map(({ value, events }) => ({
      key: value,
      label: value,
      value: events,
      text: formatNumber(events),
      note: formatRate(events, today.events),
    }));
  return (
    <Panel title={t('Channels')} className="screen-third" tools={<span className="muted">{t('Events today')}</span>}>
      {channels.length === 0 ? (
        <Empty>{t('No event today names a channel.')}</Empty>
      ) : (
        <BarList bars={bars(channels, ROWS)} />
      )}
      {spareRows > 1 && categories.length > 0 && (
        <>
          <h2>{t('Categories')}</h2>
          <BarList bars={bars(categories, Math.min(spareRows, ROWS / 2))} />
        </>
      )}
    </Panel>
  );
}
