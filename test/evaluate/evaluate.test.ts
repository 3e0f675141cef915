import { rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { afterAll, expect, it } from 'vitest';
import { STRATEGY_NAMES } from '../../schema/api/recommendations.js';
import { configSchema } from '../../schema/config/index.js';
import { evaluate, replay } from '../../services/evaluate/evaluate.js';
import { evaluationText } from '../../services/evaluate/report-text.js';
import { figureOf, scoreList } from '../../services/evaluate/scores.js';
import { ScratchShop } from '../../services/evaluate/scratch-shop.js';
import { splitLog } from '../../services/evaluate/split.js';
import { event, PLANTED } from '../ranker/planted.js';
import { freshet } from '../support/command.js';
import { scratchFolder, startShop } from '../support/shop.js';

const config = configSchema.parse({});
const paths = PLANTED.paths();
const log = { ...paths, events: paths.events.slice(0, 800) };
const folder = scratchFolder();
afterAll(() => rmSync(folder, { recursive: true }));

it('scores a list', () => {
  const ndcg = (1 / Math.log2(3) + 1 / Math.log2(5)) / (1 + 1 / Math.log2(3) + 1 / 2);
  expect(scoreList(['x', 'a', 'y', 'b', 'c'], new Set('abc'), 4)).toEqual({ ndcg, hitRate: 1, mrr: 0.5 });
  expect(scoreList([], new Set('a'), 4)).toEqual({ ndcg: 0, hitRate: 0, mrr: 0 });
});

it("does not narrow an interval for one user's repeats", () => {
  const users = Array.from({ length: 100 }, (_, n) => `u${n}`);
  const values = users.map((_, n) => n % 2);
  expect(figureOf(values, users).high).toBeCloseTo(0.5 + (1.96 * 0.5) / Math.sqrt(99));
  expect(figureOf([...values, ...values], [...users, ...users])).toEqual(figureOf(values, users));
});

it('never cuts an instant in two, and scores only what is new to a known user', () => {
  const past = Array.from({ length: 14 }, (_, time) => event('u', 'a', time));
  const later = [event('u', 'a', 20), event('new', 'a', 20), event('u', 'b', 20), event('u', 'c', 20, 'dislike')];
  const split = splitLog([...past, ...later], 100);
  expect(split.past).toEqual(past);
  expect(split.steps.map(({ trial }) => trial)).toEqual([{ targets: new Set('b'), page: ['a'] }, undefined]);
});

it('gives the same lists whatever the future holds', async () => {
  const events = log.events.slice(0, 300);
  const turn = events[281].time;
  const listsOf = async (all) => {
    const made = [];
    const plan = { strategies: STRATEGY_NAMES, limit: 10 };
    for await (const { step, lists } of replay(splitLog(all, 1000), new ScratchShop(config, log), plan)) {
      made.push({ time: step.events[0].time, lists });
    }
    return [made.filter(({ time }) => time <= turn), made.filter(({ time }) => time > turn)];
  };
  const [until, after] = await listsOf(events);
  const [otherUntil, otherAfter] = await listsOf(
    events.map((one, n) => (one.time >= turn ? { ...one, productId: `future${n % 4}` } : one)),
  );
  expect(until.at(-1).time).toBe(turn);
  expect(otherUntil).toEqual(until);
  expect(otherAfter[0]).not.toEqual(after[0]);
});

it('refuses to judge a small log', async () => {
  const small = { ...log, events: log.events.slice(0, 200) };
  const plan = { strategies: ['best'], limit: 20, cases: 2000 };
  await expect(evaluate(small, plan, config)).rejects.toThrow(/too small to judge.* 200 events/);
  await expect(evaluate({ ...log, events: [] }, plan, config)).rejects.toThrow(/too small to judge/);
});

it('prints the same figures for a file and for the log of a running service', async () => {
  const file = join(folder, 'events.csv');
  const lines = log.events.map(({ userId, productId, time }) => `${userId},${productId},${time}`);
  writeFileSync(file, ['user_id,item_id,timestamp', ...lines].join('\n'));
  const ofFile = await freshet(['evaluate', file, '--action', 'view', '--json'], { cwd: folder });
  const evaluation = JSON.parse(ofFile.stdout);
  const figures = (name) => evaluation.strategies.find(({ strategy }) => strategy === name).ndcg;
  expect(evaluation).toMatchObject({ events: 800, limit: 20, strategies: { length: STRATEGY_NAMES.length } });
  expect(figures('best').low).toBeGreaterThan(figures('hot').high);

  const shop = await startShop();
  await shop.send(log.events);
  const ofStore = await freshet(['evaluate', '--data', shop.config.data]).finally(() => shop.close());
  expect(ofStore).toMatchObject({ code: 0, stdout: `${evaluationText(evaluation)}\n` });
});

it('names a wrong option', async () => {
  const { code, stderr } = await freshet(['evaluate', '--strategy', 'luck'], { cwd: folder });
  expect({ code, stderr }).toEqual({ code: 2, stderr: expect.stringContaining('--strategy') });
});
