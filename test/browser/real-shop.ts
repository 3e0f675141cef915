/** Stream time is noon on Tuesday the 10th, so the last 7 days are in progress. */
const at = (day, hour = 10) => Date.UTC(2026, 2, day, hour);

const PRODUCTS = [
  ...['S', 'M', 'L'].map((size) => ({
    id: `shirt-${size}`,
    name: `Shirt, ${size}`,
    groupId: 'shirt',
    otherIds: [`sku-${size}`],
    price: 40,
  })),
  { id: 'mug', name: 'Mug', price: 10 },
  { id: 'cap', name: 'Cap', price: 15 },
];

const line = (productId, value, quantity = 1) => ({ productId, value, quantity });

/** In the last 7 days: 80 - 40 + 10 + 40 = 90 of revenue, and 15 more from an event. Order 1 is in the part of the week before that is compared. */
const ORDERS = [
  { id: '1', userId: 'bo', time: at(3, 9), lines: [line('mug', 30, 3)] },
  { id: '2', userId: 'bo', time: at(3, 18), lines: [line('mug', 500, 50)] },
  {
    id: '#3/a',
    userId: 'ada',
    time: at(8),
    lines: [line('shirt-S', 80, 2), line('mug', 10)],
    refunds: [{ id: 'r', time: at(9), lines: [line('shirt-S', 40)] }],
  },
  { id: '4', time: at(9), lines: [line('shirt-M', 40)] },
  { id: '5', userId: 'bo', time: at(9, 11), status: 'cancelled', lines: [line('cap', 15)] },
  { id: '6', userId: 'kei', time: at(9, 12), currency: 'JPY', lines: [line('cap', 2400)] },
];

/** Sizes, a guest, a refund, a cancelled order, yen, a purchase with no number or value, and an unknown product. */
export async function fillRealShop(shop) {
  await shop.post('/v1/products', PRODUCTS);
  await shop.post('/v1/users', { id: 'ada', name: 'Ada Stone' });
  const { id: recommendationId } = await shop.get('/v1/recommendations?userId=ada&strategy=hot&placement=home');
  await shop.send([
    { userId: 'ada', productId: 'shirt-M', action: 'view', time: at(8, 9), recommendationId },
    { userId: 'ada', productId: 'shirt-S', action: 'buy', time: at(8), orderId: '#3/a', value: 80, quantity: 2 },
    { userId: 'cy', productId: 'cap', action: 'buy', time: at(10, 8) },
    ...['bo', 'cy', 'kei'].map((userId) => ({ userId, productId: 'mug', action: 'view', time: at(7) })),
    { userId: 'cy', productId: 'ghost', action: 'view', time: at(10, 12) },
    { userId: 'cy', productId: 'mug', action: 'wink' },
  ]);
  await shop.post('/v1/orders?wait=true', ORDERS);
}
