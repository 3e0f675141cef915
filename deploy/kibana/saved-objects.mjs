// Kibana's data views, charts and dashboard for Freshet's indices, as saved objects in the format of Kibana 8.9 to 8.19.

const INDEX_REFERENCE = 'kibanaSavedObjectMeta.searchSourceJSON.index';
const FORMAT_VERSIONS = { 'index-pattern': '8.0.0', visualization: '8.5.0', dashboard: '8.9.0' };
const TIME_FIELDS = { events: 'time', rejections: 'arrivedAt', topproduct: 'windowEnd' };

// A chart's first aggregation is its metric, with the id '1'. The others make its buckets, outermost first.
const count = { type: 'count', schema: 'metric', params: { customLabel: 'Events' } };
const terms = (schema, field, customLabel, size, orderBy = '1', order = 'desc') => ({
  type: 'terms',
  schema,
  params: { field, customLabel, size, orderBy, order },
});

const CHARTS = [
  {
    id: 'hot-products',
    title: 'Hot products, in the latest window of the range',
    index: 'topproduct',
    type: 'table',
    params: { perPage: 20 },
    grid: { x: 0, y: 0, w: 24, h: 30 },
    aggs: [
      { type: 'max', schema: 'metric', params: { field: 'times', customLabel: 'Events' } },
      terms('bucket', 'window', 'Window', 10, '_key', 'asc'),
      terms('bucket', 'windowEnd', 'Ends', 1, '_key'),
      terms('bucket', 'rank', 'Rank', 10, '_key', 'asc'),
      terms('bucket', 'productid', 'Product', 1),
      terms('bucket', 'name', 'Name', 1),
    ],
  },
  {
    id: 'intake',
    title: 'Intake over time',
    index: 'events',
    type: 'histogram',
    params: { type: 'histogram', addLegend: true, addTooltip: true, legendPosition: 'right' },
    grid: { x: 24, y: 0, w: 24, h: 15 },
    aggs: [
      count,
      { type: 'date_histogram', schema: 'segment', params: { field: 'time', interval: 'auto', min_doc_count: 1 } },
      terms('group', 'action', 'Action', 7),
    ],
  },
  ...[
    ['actions', 'Actions', 'action', 24],
    ['channels', 'Channels', 'channel', 36],
  ].map(([id, title, field, x]) => ({
    id,
    title,
    index: 'events',
    type: 'pie',
    params: { type: 'pie', isDonut: true, addTooltip: true, legendDisplay: 'show', legendPosition: 'right' },
    grid: { x, y: 15, w: 12, h: 15 },
    aggs: [count, terms('segment', field, title, 10)],
  })),
];

const searchSource = (fields) => ({
  searchSourceJSON: JSON.stringify({ query: { language: 'kuery', query: '' }, filter: [], ...fields }),
});

export function savedObjects(prefix = '') {
  const idOf = (name) => `${prefix}freshet-${name}`;
  const titleOf = (title) => (prefix ? `${title} (${prefix})` : title);
  const savedObject = (type, name, attributes, references = []) => ({
    type,
    id: idOf(name),
    attributes,
    references,
    coreMigrationVersion: '8.8.0',
    typeMigrationVersion: FORMAT_VERSIONS[type],
  });

  const dataViews = Object.entries(TIME_FIELDS).map(([index, timeFieldName]) =>
    savedObject('index-pattern', index, { title: prefix + index, name: titleOf(`Freshet ${index}`), timeFieldName }),
  );

  const charts = CHARTS.map(({ id, title, index, type, params, aggs }) => {
    const numbered = aggs.map((agg, i) => ({ id: String(i + 1), enabled: true, ...agg }));
    const attributes = {
      title: titleOf(title),
      visState: JSON.stringify({ title, type, params, aggs: numbered }),
      uiStateJSON: '{}',
      kibanaSavedObjectMeta: searchSource({ indexRefName: INDEX_REFERENCE }),
    };
    return savedObject('visualization', id, attributes, [
      { name: INDEX_REFERENCE, type: 'index-pattern', id: idOf(index) },
    ]);
  });

  const panels = CHARTS.map(({ id, grid }) => ({
    type: 'visualization',
    panelIndex: id,
    panelRefName: `panel_${id}`,
    gridData: { ...grid, i: id },
    embeddableConfig: {},
  }));
  const dashboard = {
    title: titleOf('Freshet'),
    panelsJSON: JSON.stringify(panels),
    optionsJSON: JSON.stringify({ useMargins: true, hidePanelTitles: false }),
    timeRestore: true,
    timeFrom: 'now-24h',
    // The current window ends in the future, by up to its slide.
    timeTo: 'now+1h',
    refreshInterval: { pause: false, value: 5000 },
    kibanaSavedObjectMeta: searchSource(),
  };
  const references = CHARTS.map(({ id }) => ({ name: `${id}:panel_${id}`, type: 'visualization', id: idOf(id) }));

  return [...dataViews, ...charts, savedObject('dashboard', 'dashboard', dashboard, references)];
}
