import { describe, expect, it } from 'vitest';
import { armOf, assignArm } from '../../services/attribution/arms.js';
import { experimentReportOf } from '../../services/analytics/experiment-report.js';
import { IdSigner } from '../../services/attribution/signing.js';
import { startPartitions } from './partitions.js';
import { simulate } from './simulation.js';

const months = (count, setup) =>
  Array.from({ length: count }, (_, i) => simulate(`${setup.metric}${setup.lifts}${i}`, setup));
const named = (runs, winner) =>
  runs.filter((looks) => looks.some((look) => (winner ? look.winner === winner : look.winner))).length;

describe('looked at daily for a month', () => {
  it('at most 16 of 200 A/A tests ever name a winner, on conversion or on revenue', () => {
    const runs = months(200, { metric: 'conversion', lifts: [1, 1], usersPerDay: 150 });
    const ever = (test) => runs.filter((looks) => looks.some(test)).length;
    expect(ever(({ arms }) => arms[1].conversion.difference.interval && arms[1].revenue.difference.interval)).toBe(200);
    expect(named(runs)).toBeLessThanOrEqual(16);
    expect(ever(({ arms }) => arms[1].revenue.verdict !== 'undecided')).toBeLessThanOrEqual(16);
    expect(ever(({ unbalanced }) => unbalanced)).toBeLessThanOrEqual(2);
  });

  it.each([
    ['conversion', [1, 1.3]],
    ['revenue', [1, 1.6]],
    ['conversion', [1, 1, 1.5]],
  ])('a planted lift is found on %s, with arms of %j', (metric, lifts) => {
    const runs = months(5, { metric, lifts, usersPerDay: 1000 });
    expect(named(runs, 'ABC'[lifts.length - 1])).toBe(5);
    expect(named(runs, 'A')).toBe(0);
  });
});

const arms = (...weights) => weights.map((weight, place) => ({ name: 'AB'[place], strategy: 'hot', weight }));

describe('the report', () => {
  const signer = new IdSigner('secret');

  /** `spent` has, for each arm, what each of its users spent. Each buyer pays in two parts. */
  function reportOf(spent) {
    const shop = startPartitions({});
    for (const [arm, amounts] of Object.entries(spent)) {
      amounts.forEach((amount, i) => {
        const userId = `${arm}${i}`;
        const recommendationId = signer.sign({ userId, strategy: 'hot', experiment: 't', arm, servedAt: 0 });
        const half = { userId, productId: 'p', action: 'buy', time: 1, value: amount / 2 };
        const controls = [{ kind: 'impression', userId, recommendationId, productIds: ['q'], time: 0 }];
        shop.submit({ events: amount ? [half, half] : [], controls });
      });
    }
    return experimentReportOf(shop.rows, { id: 't', metric: 'revenue', arms: arms(1, 1) });
  }
  const users = (count, amountOf) => Array.from({ length: count }, (_, i) => amountOf(i));

  it('takes its variance over users, not over purchases', () => {
    const spent = { A: users(150, (i) => (i % 3 ? 0 : i)), B: users(160, (i) => (i % 2) * 1e6 * i) };
    const mean = (values) => values.reduce((sum, value) => sum + value) / values.length;
    const squaredError = (values) => mean(values.map((value) => (value - mean(values)) ** 2)) / (values.length - 1);
    const [n, rho2] = [310, 7.9364e-4];
    const width = Math.sqrt(((2 * (n * rho2 + 1)) / (n * rho2)) * Math.log(Math.sqrt(n * rho2 + 1) / 0.05));

    const {
      arms: [, b],
      winner,
    } = reportOf(spent);
    const { value, interval } = b.revenue.difference;
    expect(value).toBeCloseTo(mean(spent.B) - mean(spent.A), 3);
    expect((interval.high - value) / Math.sqrt(squaredError(spent.A) + squaredError(spent.B))).toBeCloseTo(width, 3);
    expect([winner, b.revenue.verdict]).toEqual(['B', 'better']);
  });

  it('gives no interval and no winner on a handful of users', () => {
    const {
      arms: [, b],
      winner,
      unbalanced,
    } = reportOf({ A: users(30, () => 0), B: users(30, (i) => 50 + i) });
    expect([b.conversion.difference, winner, unbalanced]).toEqual([{ value: 1, interval: null }, null, false]);
  });

  it('says when the arms are not of the sizes that their weights give', () => {
    expect(reportOf({ A: users(600, () => 0), B: users(200, () => 0) }).unbalanced).toBe(true);
  });
});

describe('arms', () => {
  const userIds = Array.from({ length: 8000 }, (_, i) => String(i));

  it('follow the weights, and are drawn anew for each test', () => {
    const inB = (id) => userIds.filter((userId) => armOf({ id, arms: arms(3, 1) }, userId).name === 'B');
    const [first, second] = [inB('t1'), new Set(inB('t2'))];
    expect(first.length / userIds.length).toBeCloseTo(0.25, 1);
    expect(first.filter((userId) => second.has(userId)).length / first.length).toBeCloseTo(0.25, 1);
  });

  it('are given only by a running test, at its placement', () => {
    const test = (id, placement, stoppedAt = null) => [id, { id, placement, stoppedAt, arms: arms(1, 1) }];
    const view = { documents: () => new Map([test('old', null, '2026-01-01'), test('home', 'home')]) };
    const testAt = (placement) => assignArm(view, 'ann', placement)?.experiment;
    expect([testAt('home'), testAt('cart'), testAt(undefined)]).toEqual(['home', undefined, undefined]);
  });
});
