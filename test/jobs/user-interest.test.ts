import { expect, test } from 'vitest';
import { lastActions, userInterest } from '../../jobs/user-interest/tables.js';
import { driver } from './driver.js';

/** `view A 0, buy A 99`: one user's actions with their times in seconds. A fourth word names another user. */
function play(script, settings) {
  const shop = driver(settings, ['user-interest']);
  for (const step of script.split(', ')) {
    const [action, productId, seconds, userId = 'u'] = step.split(' ');
    shop.send([{ userId, productId, action, time: Number(seconds) * 1000 }]);
  }
  return shop.rows;
}

test.each([
  ['view A 0, buy A 99', { A: 2 }],
  ['view A 0, buy A 100', {}],
  ['view A 0, cart A 90, buy A 180', { A: 2 }],
  ['view A 0, view A 80, share A 150', { A: 1 }],
  ['view A 0, buy B 10', {}],
  ['view A 0, buy A 10, buy A 20', { A: 2 }],
  ['view A 0, buy A 0', { A: 2 }],
  ['cart A 0, view A 10, cart A 20', { A: 1 }],
  ['view A 0, dislike A 5, refund A 6, cart A 10', { A: 1 }],
  ['view A 50, buy A 40, cart A 60', { A: 1 }],
  ['view A 0, buy A 50, view A 20, cart A 30', { A: 3 }],
  ['view A 0, view A 21599 other, buy A 50', { A: 2 }],
  ['view A 0, view A 21600 other, buy A 50', {}],
  ['view A 90000 other, view A 0, buy A 50', { A: 2 }],
])('%s gives %j', (script, interest) => {
  expect(Object.fromEntries(play(script).get(userInterest, 'u').entries())).toEqual(interest);
});

test('the gap can be configured', () => {
  expect(play('view A 0, buy A 500', { interestGap: '10m' }).get(userInterest, 'u').entries()).toEqual([['A', 2]]);
});

test('state is freed once stream time has passed it, also for a user who never returns', () => {
  const rows = play('view A 0, buy B 1, view A 30 second, view C 70 third', { interestTtl: '60s' });
  expect([...rows.all(lastActions).keys()]).toEqual(['second', 'third']);
});
