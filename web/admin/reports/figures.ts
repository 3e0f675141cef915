import type { Activity, Headline } from '../../../schema/api/analytics.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { figureColumn, moneyColumn, type Column } from '../table/columns.js';

export const TRAFFIC_FIGURES = {
  uv: 'Visitors (UV)',
  pv: 'Views (PV)',
  events: 'Events',
  newUsers: 'New users',
} satisfies Partial<Record<keyof Headline, Phrase>>;
export type TrafficFigure = keyof typeof TRAFFIC_FIGURES;

export const activityColumns = <Row extends Activity>(): Column<Row>[] => [
  figureColumn(t('Events'), (row) => row.events),
  figureColumn(t('Views (PV)'), (row) => row.pv),
  figureColumn(t('Carts'), (row) => row.carts),
  figureColumn(t('Purchases'), (row) => row.purchases),
  moneyColumn(t('Revenue'), (row) => row.revenue),
];
