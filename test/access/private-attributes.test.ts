import { afterAll, beforeAll, describe, expect, it } from 'vitest';
import { configSchema } from '../../schema/config/index.js';
import { AttributePrivacy } from '../../services/platform/attribute-privacy.js';
import { startShop } from '../support/shop.js';
import { bearer, KEYS, VISITOR } from './keyed-shop.js';

describe('which names are private', () => {
  const privateAmong = (settings, names) => {
    const privacy = new AttributePrivacy(configSchema.parse(settings));
    return names.filter((name) => privacy.isPrivate(name));
  };

  it('by default: cost, margin, supplier, wholesale prices and stock counts, however they are written', () => {
    const names =
      `cost|COST|Cost per item|costprice|unitCost|cost_of_goods_sold|Meta: _wc_cog_cost|Cost (EUR)|ｃｏｓｔ|COGS|
      Purchase-Price|Gross margin %|margins|supplier|SupplierSKU|supplier2|wholesale_price|WHOLESALEPRICE|Stock|qty|
      stock_quantity|Variant Inventory Qty|Low stock amount|Coût|成本价|进货价|毛利率|供应商名称|批发价|库存数量`.split(
        /\|\s*/,
      );
    expect(privateAmong({}, names)).toEqual(names);
  });

  it('by default: nothing that only looks like those', () => {
    const names = 'color|brand|vendor|category|costume|Stockings|Woodstock|marginal|list price|颜色|成分|%|'.split('|');
    expect(privateAmong({}, names)).toEqual([]);
  });

  it.each([
    [{ privateAttributes: 'Buyer note' }, ['buyerNote', 'old buyer_notes']],
    [{ privateAttributes: [] }, []],
    [{ publicAttributes: 'Color,paper stock,cost' }, ['cost', 'buyerNote', 'old buyer_notes', 'color code']],
  ])('with %j', (settings, expected) => {
    const names = ['cost', 'buyerNote', 'old buyer_notes', 'color', 'color code'];
    expect(privateAmong(settings, settings.publicAttributes ? [...names, 'paper_stock'] : names)).toEqual(expected);
  });
});

describe('the public key', () => {
  let shop;
  const asPublic = (query) => shop.request('GET', `/v1/recommendations?${query}`, undefined, bearer(KEYS.publicKey));
  const asAdmin = (query) => shop.get(`/v1/recommendations?${query}`);

  beforeAll(async () => {
    shop = await startShop(KEYS);
    const product = (id, supplier) => ({ id, attributes: { color: 'red', supplier, 'Cost per item': '17.3125' } });
    await shop.post('/v1/products', [product('a', 'Acme'), product('b', 'Acme'), product('c', 'Brill')]);
    await shop.send({ userId: VISITOR, productId: 'a', action: 'view' });
  });
  afterAll(() => shop.close());

  it('reads only the other attributes, and is given reasons without the private ones', async () => {
    const query = 'strategy=alike&productId=a';
    expect((await asAdmin(query)).items[0].reason.text).toBe('Like a (supplier: Acme)');
    const { items } = (await asPublic(query)).body;
    expect(items[0].product.attributes).toEqual({ color: 'red' });
    expect(items[0].reason).toMatchObject({ kind: 'alike', text: 'Like a', productId: 'a' });
    for (const strategy of ['best', 'hot-for-you', 'alike']) {
      const { body } = await asPublic(`strategy=${strategy}&productId=a&userId=${VISITOR}`);
      expect(JSON.stringify(body.items)).not.toMatch(/supplier|Acme|Cost|17\.3125/);
    }
  });

  it.each(['filter=supplier:Acme', 'filter=color:red&filter=margin:1', 'maxPer=supplier:1', 'maxPer=Meta:%20_cost:1'])(
    'may not ask for %s',
    async (query) => {
      expect(await asPublic(query)).toMatchObject({
        status: 403,
        body: { detail: expect.stringMatching(/is private/) },
      });
      expect((await asAdmin(query)).id).toBeDefined();
    },
  );

  it('may filter by the rest', async () => {
    expect((await asPublic('filter=color:red&maxPer=color:2')).body.items).toHaveLength(2);
  });

  it('shares no page with the admin key in a crowd of requests', async () => {
    const ask = (_, i) => (i % 2 ? asPublic('limit=2').then(({ body }) => body) : asAdmin('limit=2'));
    for (let round = 0; round < 2; round++) {
      const lists = await Promise.all(Array.from({ length: 40 }, ask));
      expect(lists.map(({ items }) => 'supplier' in items[0].product.attributes)).toEqual(
        lists.map((_, i) => !(i % 2)),
      );
    }
  });

  it('is not told of a rule on a private attribute', async () => {
    await shop.post('/v1/rules', { id: 'push-brill', effect: 'pin', attribute: 'supplier', value: 'Brill' });
    await shop.post('/v1/rules', { id: 'b-second', effect: 'pin', productId: 'b', position: 2 });
    const rulesOf = ({ items }) => items.map(({ reason }) => reason.ruleId);
    expect(rulesOf(await asAdmin('limit=2'))).toEqual(['push-brill', 'b-second']);
    expect(rulesOf((await asPublic('limit=2')).body)).toEqual([undefined, 'b-second']);
  });

  it("is not given a private attribute's value among a product's other ids", async () => {
    await shop.patch('/v1/products/c', { otherIds: ['Brill', 'C-1'] });
    const { body } = await asPublic('exclude=a&exclude=b');
    expect(body.items[0].product.otherIds).toEqual(['C-1']);
  });
});
