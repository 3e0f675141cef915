import { Link } from 'wouter';
import type { LiveSnapshot } from '../../schema/api/analytics-live.js';
import { withQuery } from '../api/http.js';
import { formatNumber, formatTime } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import { RankChange } from '../ui/change.js';
import { Empty } from '../ui/loaded.js';
import { productName } from '../ui/names.js';
import { Panel } from '../ui/panel.js';
import { Picture } from '../ui/picture.js';
import { useReorder } from '../ui/use-reorder.js';
import './hot-board.css';

const PLACES = 10;

export function HotBoard({ hot }: { hot: LiveSnapshot['hot'] }) {
  const items = hot.items.slice(0, PLACES);
  const list = useReorder<HTMLOListElement>(items.map((item) => item.productId));
  const span = (
    <span className="muted figure">{`${hot.window} · ${formatTime(hot.start)}–${formatTime(hot.end)}`}</span>
  );
  return (
    <Panel title={t('Hot list')} tools={span} className="hot-board">
      {items.length === 0 && <Empty>{t('No events in this window.')}</Empty>}
      <ol ref={list} hidden={items.length === 0}>
        {items.map(({ productId, product, score, previousRank }, index) => (
          <li key={productId}>
            <span className="rank figure">{index + 1}</span>
            <Picture id={productId} product={product} />
            <div>
              <Link className="clipped" href={withQuery('/admin/products', { id: productId })}>
                {productName(productId, product)}
              </Link>
              <i style={{ width: `${(100 * score) / items[0]!.score}%` }} />
            </div>
            <span>
              <RankChange rank={index + 1} previousRank={previousRank} />
            </span>
            <b className="figure">{formatNumber(score)}</b>
          </li>
        ))}
      </ol>
    </Panel>
  );
}
