import type { ArticleFigures, ProductFigures, ProductReport } from '../../../schema/api/analytics-products.js';
import { request, withQuery } from '../../api/http.js';
import { usePages } from '../../api/queries.js';
import { useProduct } from '../../api/records.js';
import { changeQuery, useOption, useParameter } from '../../app/url-state.js';
import { formatMoney, formatNumber, formatPercent, formatRoundMoney } from '../../i18n/format.js';
import { t, type Phrase } from '../../i18n/translate.js';
import { keysOf, optionsOf } from '../../ui/choices.js';
import { ProductLabel } from '../../ui/labels.js';
import { productName } from '../../ui/names.js';
import { Panel } from '../../ui/panel.js';
import { Tile, Tiles } from '../../ui/tiles.js';
import { ProductLink } from '../explore/record-columns.js';
import { FilterInput } from '../frame/filter-input.js';
import { Page } from '../frame/page.js';
import { RangePicker } from '../frame/range-picker.js';
import { rangeQuery, useRange } from '../frame/range.js';
import type { Column } from '../table/columns.js';
import { PagedTable } from '../table/data-table.js';
import { CsvButton } from '../table/download-button.js';
import type { Expansion } from '../table/table-row.js';

const PATH = '/v1/analytics/products';

type Figure = keyof ProductFigures;
type Row = ArticleFigures | ArticleFigures['variants'][number];

const FIGURES: Record<Figure, Phrase> = {
  views: 'Views',
  carts: 'Carts',
  purchases: 'Purchases',
  units: 'Units sold',
  returns: 'Units returned',
  revenue: 'Revenue',
  conversion: 'Conversion',
};
const TOTALS = keysOf(FIGURES).filter((figure) => figure !== 'purchases');
const FORMATS: Partial<Record<Figure, typeof formatNumber>> = { revenue: formatMoney, conversion: formatPercent };

const idOf = (row: Row) => ('articleId' in row ? row.articleId : row.productId);
const variantsOf = (row: Row) => ('variants' in row ? row.variants : []);

const VARIANTS: Expansion<Row> = {
  label: (row) => t('Variants of {name}', { name: productName(idOf(row), row) }),
  subRows: (row) =>
    variantsOf(row).map((variant) =>
      variant.productId === idOf(row) ? { ...variant, name: variant.name ?? t('No variant named') } : variant,
    ),
};

/** A group has no record or page of its own, so it shows the picture of its first variant. */
function ArticleCell({ row }: { row: Row }) {
  const id = idOf(row);
  const variants = variantsOf(row).filter(({ productId }) => productId !== id);
  const record = useProduct(variants[0]?.productId ?? id).data;
  const product = { id, attributes: {}, available: true, ...record, name: row.name ?? undefined };
  if (variants.length === 0) return <ProductLink id={id} product={product} />;
  const count = t('{count} variant|{count} variants', { count: variants.length });
  return <ProductLabel id={id} product={product} note={`${id} · ${count}`} />;
}

export function ProductReportPage() {
  const [sort] = useOption('sort', keysOf(FIGURES), 'revenue');
  const [order] = useOption('order', ['desc', 'asc'], 'desc');
  const q = useParameter('q');
  const query = { ...rangeQuery(useRange()), sort, order, q };
  const report = usePages<ProductReport>(PATH, { ...query, limit: 50 });
  const { total, articles = 0, items = [] } = report.data ?? {};
  const readCsv = async () => (await request(withQuery(PATH, { ...query, format: 'csv' }), {})).blob();

  const figureColumns = optionsOf(FIGURES).map(([figure, title]): Column<Row> => ({
    title,
    isFigure: true,
    cell: ({ [figure]: value }) => (value === null ? '–' : (FORMATS[figure] ?? formatNumber)(value)),
    sort: {
      direction: figure === sort ? `${order}ending` : undefined,
      onSort: () =>
        changeQuery(
          { sort: figure, order: figure === sort && order === 'desc' ? 'asc' : undefined },
          { replace: true },
        ),
    },
  }));

  return (
    <Page
      title={t('Product report')}
      hint={t('An article adds up its variants. Revenue is net of refunds, and conversion is purchases over views.')}
      tools={<RangePicker />}
    >
      {total && (
        <Tiles>
          {TOTALS.map((figure) => (
            <Tile
              key={figure}
              label={t(FIGURES[figure])}
              value={total[figure]}
              format={figure === 'revenue' ? formatRoundMoney : FORMATS[figure]}
            />
          ))}
        </Tiles>
      )}
      <Panel
        title={t('Articles')}
        hint={articles > 0 && t('{count} in this range', { count: articles })}
        tools={
          <>
            <FilterInput parameter="q" label={t('Search by name or id')} />
            <CsvButton name={t('Product report')} read={items.length > 0 ? readCsv : undefined} />
          </>
        }
      >
        <PagedTable<Row>
          label={t('Articles')}
          from={report}
          empty={q ? t('Nothing matches.') : t('No events in this range.')}
          columns={[{ title: t('Article'), cell: (row) => <ArticleCell row={row} /> }, ...figureColumns]}
          expansion={VARIANTS}
        />
      </Panel>
    </Page>
  );
}
