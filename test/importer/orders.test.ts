import { describe, expect, test } from 'vitest';
import { reportText } from '../../services/importer/report-text.js';
import { csv, eventsOf, lines, read } from './reading.js';

const BUY = { action: 'buy' };
const readOrders = (content, options, currency) => read('events', content, { ...BUY, ...options }, currency);
const brief = (events) => events.map(({ orderId, productId, action }) => `${orderId} ${productId} ${action}`);

describe('guests', () => {
  const content = lines(
    'order_id,customer_id,sku,price,date',
    '1,,mug,20,2024-03-01 10:00',
    '1,,cap,15,2024-03-01 10:00',
    '2,0,mug,20,2024-03-01 10:00',
    '3,0,mug,20,2024-03-01 10:00',
    ',,mug,20,2024-03-01 11:00',
  );

  test('each order with no customer, or with customer 0, has a user of its own', async () => {
    const { events, report } = await readOrders(content);
    const instant = `guest:@${Date.UTC(2024, 2, 1, 11)}`;
    expect(events.map(({ userId }) => userId)).toEqual(['guest:1', 'guest:1', 'guest:2', 'guest:3', instant]);
    expect(report.sales).toEqual({ orders: 4, revenue: [{ value: 95 }], noSale: 0 });
    expect((await eventsOf(content, { ...BUY, source: 'till' }))[0].userId).toBe('guest:till:1');
  });

  test('in a log of behaviour 0 is a user, and only a purchase needs none', async () => {
    const { events, reasons } = await read(
      'events',
      lines('user,item,event,order_id', '0,p,view,', '0,p,buy,7', ',p,view,', ',p,refund,8'),
    );
    expect(events.map(({ userId }) => userId)).toEqual(['0', '0', 'guest:8']);
    expect(reasons).toEqual(['4: userId: is missing']);
  });

  test('a file with no customers at all is read once a flag says so', async () => {
    const anonymous = lines('order_id,sku', '1,mug');
    await expect(readOrders(anonymous)).rejects.toMatchObject({ option: 'map' });
    expect(await eventsOf(anonymous, { ...BUY, map: ['userId=-'] })).toMatchObject([{ userId: 'guest:1' }]);
  });
});

describe('the context', () => {
  const PERSONAL = `Name|Customer|Customer Name|first_name|Last Name (Billing)|buyer-name|recipient-name|Email|Buyer E-Mail
    |Billing Street|Address 1&2 (Shipping)|ship-address-1|Shipping Zip|Postcode|ship-postal-code|Phone|billingPhone|Tel.
    |Mobile|收货人姓名|收货地址|联系电话|手机号码|邮编|Vorname|Nachname|Straße|PLZ|Lieferadresse|Telefonnummer|Nom du client
    |Prénom|Adresse de livraison|Code postal|Téléphone|Nombre|Apellidos|Dirección de envío|Código postal|Teléfono`;
  const KEPT = `Country|Billing Country|Shipping Province|City|shipping_address.city|Stadt|Pays|Ciudad|省份|收货城市
    |Product Name|Shipping|Shipping Method|Headphone type|Email campaign|Category Name`;

  test("has no buyer's name, address, postcode or phone, and keeps their region", async () => {
    const [personal, kept] = [PERSONAL, KEPT].map((text) => text.split(/\s*\|/));
    const further = [...personal, ...kept];
    const [event] = await eventsOf(
      csv([
        ['customer_id', 'sku', ...further],
        ['c', 'p', ...further.map(() => '030 1234567')],
      ]),
      BUY,
    );
    expect(Object.keys(event.context)).toEqual(kept);
  });

  test('has no e-mail address, under any header or at any depth', async () => {
    const record = {
      userId: 'u',
      productId: 'p',
      login: 'ann@example.com',
      note: 'write to ann@example.com',
      page: '/thanks?to=ann%40example.com',
      picture: 'mug@2x.png',
      context: { billing: { phone: '123', city: 'Bonn' }, copies: ['ann@example.com'] },
    };
    const [{ context }] = await eventsOf(JSON.stringify(record), BUY);
    expect(JSON.stringify(context)).not.toMatch(/ann|123/);
    expect(context).toMatchObject({ note: 'write to ', picture: 'mug@2x.png', billing: { city: 'Bonn' } });
    const [flat] = await eventsOf(lines('user,sku,login,size', 'u,p,ann@example.com,M'), BUY);
    expect(flat.context).toEqual({ size: 'M' });
  });

  test('keeps a column that is named like a field of Freshet, which it does not set', async () => {
    const [event] = await eventsOf(lines('user,sku,via,maxValue', 'u,p,order,5'), BUY);
    expect(event).toMatchObject({ via: undefined, maxValue: undefined, context: { via: 'order', maxValue: '5' } });
  });
});

describe('money', () => {
  const currenciesOf = async (cells, options, currency) => {
    const { events } = await readOrders(
      csv([['user', 'sku', 'price'], ...cells.map((cell) => ['u', 'p', cell])]),
      options,
      currency,
    );
    return events.map(({ context }) => context?.currency);
  };

  test('a voucher stays a purchase, and no decimal is lost', async () => {
    const content = lines(
      'user,sku,quantity,price,line_total',
      'u,gift,1,-10,',
      'u,gift,2,,-5.5',
      'u,screw,3,0.012345,',
    );
    const { events, report } = await readOrders(content);
    expect(events.map(({ action, value }) => [action, value])).toEqual([
      ['buy', -10],
      ['buy', -5.5],
      ['buy', 0.037035],
    ]);
    expect(report.sales.revenue).toEqual([{ value: -15.462965 }]);
  });

  test.each(['Currency', 'Währung', '币种', 'Paid in'])("a column %s is the context's currency", async (header) => {
    const content = lines(`order_id,user,sku,price,${header}`, '1,u,a,500,JPY', '1,u,b,300,', '2,u,a,4,EUR');
    const { events, report } = await readOrders(content);
    expect(events.map(({ context }) => context)).toEqual(['JPY', 'JPY', 'EUR'].map((currency) => ({ currency })));
    expect(reportText(report, false)).toContain('Orders: 2. Revenue, less refunds: 800.00 JPY and 4.00 EUR.');
  });

  test("signs and codes beside amounts are kept if they differ, or are not the shop's", async () => {
    expect(await currenciesOf(['€5', '(£3.50)', '7 CHF', '9'])).toEqual(['EUR', 'GBP', 'CHF', undefined]);
    expect(await currenciesOf(['€5', '6 €'])).toEqual([undefined, undefined]);
    expect(await currenciesOf(['€5'], {}, 'USD')).toEqual(['EUR']);
  });

  test('among others, a sign that several currencies share needs the setting or a flag', async () => {
    await expect(currenciesOf(['€5', '$6'])).rejects.toMatchObject({ option: 'currencies' });
    expect(await currenciesOf(['€5', '$6'], {}, 'CAD')).toEqual(['EUR', 'CAD']);
    expect(await currenciesOf(['¥5', '$6'], { currencies: '$=USD,¥=JPY' })).toEqual(['JPY', 'USD']);
  });
});

describe('statuses', () => {
  const orders = (...rows) =>
    lines('order_id,status,sku,quantity,price,customer_id,date', ...rows.map((row) => `${row},c,2024-03-01`));

  test.each(['Cancelled', 'wc-failed', 'voided', 'Pending payment', 'on-hold', 'test', '交易关闭', 'Annulée'])(
    'an order that is %s is no sale',
    async (status) => {
      const { events, cancelled, report } = await readOrders(orders('1,completed,a,1,20', `2,${status},b,1,300`));
      expect([brief(events), brief(cancelled)]).toEqual([['1 a buy'], ['2 b buy']]);
      expect(report.sales).toEqual({ orders: 1, revenue: [{ value: 20 }], noSale: 1 });
    },
  );

  test("an order's one status holds for all of its lines, wherever they stand", async () => {
    const content = orders('2,,c,1,5', '1,paid,a,1,20', '2,cancelled,b,1,300', '1,,b,1,1', '2,,d,-1,5');
    const { events, cancelled } = await readOrders(content);
    expect(brief(events)).toEqual(['1 a buy', '1 b buy']);
    expect(brief(cancelled)).toEqual(['2 c buy', '2 b buy', '2 d refund']);
  });

  test('any of several columns can make an order no sale, and a province is no status', async () => {
    const { cancelled } = await readOrders(
      lines(
        'order_id,user,sku,Order Status,Payment Status,Cancelled at,Test,State',
        '1,u,a,completed,paid,,false,OK',
        '2,u,a,odd,failed,,false,TX',
        '3,u,a,completed,paid,2024-03-02 10:00,false,TX',
        '3,u,b,completed,paid,,false,TX',
        '4,u,a,completed,paid,,true,TX',
      ),
    );
    expect(cancelled.map(({ orderId }) => orderId)).toEqual(['2', '3', '3', '4']);
  });

  test('a refunded order is refunded once: by its own rows, or else line by line', async () => {
    const content = orders('1,refunded,a,2,20', '1,,gift,1,-5', '2,refunded,a,1,20', '2,refunded,a,-1,20');
    const { events, report } = await readOrders(content);
    expect(brief(events)).toEqual(['1 a buy', '1 a refund', '1 gift buy', '1 gift refund', '2 a buy', '2 a refund']);
    expect(report.sales).toEqual({ orders: 2, revenue: [{ value: 0 }], noSale: 0 });
  });

  test('a return that a ledger calls cancelled is a refund, and one that failed is none', async () => {
    const { events } = await readOrders(orders('1,paid,a,2,20', 'C1,cancelled,a,-1,20', 'C2,failed,a,-1,20'));
    expect(brief(events)).toEqual(['1 a buy', 'C1 a refund']);
  });

  test('a status that cannot be judged stops the import until a flag settles it', async () => {
    const content = orders('1,paid,a,1,20', '2,Closed,b,1,30', '3,7,c,1,40');
    await expect(readOrders(content)).rejects.toMatchObject({
      option: 'statuses',
      message: expect.stringMatching(/line 3: .*"Closed", "7".*--statuses "Closed=sale"/),
    });
    await expect(readOrders(content, { statuses: 'closed=gone' })).rejects.toThrow('"gone" is none of sale');
    const { events } = await readOrders(content, { statuses: 'closed=cancelled,7=sale' });
    expect(brief(events)).toEqual(['1 a buy', '3 c buy']);
    expect((await readOrders(content, { map: ['status=-'] })).events).toHaveLength(3);
  });

  test("a web server's status is not an order's", async () => {
    expect(await eventsOf(lines('user,item,event,status', 'u,p,view,200', 'u,p,buy,302'))).toHaveLength(2);
  });

  test("no row's fingerprint depends on a status", async () => {
    const content = orders('1,failed,a,1,20', '2,paid,a,1,20');
    const { events, cancelled } = await readOrders(content);
    const all = await eventsOf(content, { ...BUY, map: ['status=-'] });
    expect([...cancelled, ...events].map(({ fingerprint }) => fingerprint)).toEqual(all.map((one) => one.fingerprint));
  });
});
