import { LEVELS } from '../../schema/actions.js';
import type { ShopEvent } from '../../schema/event.js';

/** All of one user's events at one instant, such as a basket. */
export interface Step {
  userId: string;
  events: ShopEvent[];
  /** Set for a step that is scored. */
  trial?: {
    /** Its articles that the user never had an event for before. */
    targets: Set<string>;
    /** The articles of the user's step before, for the strategies that need a page. */
    page: string[];
  };
}

export interface Split {
  /** What is taken in before anything is scored. */
  past: ShopEvent[];
  steps: Step[];
}

const PAST_SHARE = 0.8;
const MOST_ON_PAGE = 20;

/** Cuts a log, in order of time, at an instant. Up to `mostTrials` of the later steps are scored, evenly spread. */
export function splitLog(events: readonly ShopEvent[], mostTrials: number, articleOf = (name: string) => name): Split {
  const cutTime = events[Math.floor(events.length * PAST_SHARE)]?.time ?? 0;
  const known = new Map<string, { seen: Set<string>; page: string[] }>();
  const steps: Step[] = [];
  const trials: [Step, Step['trial']][] = [];

  for (const step of stepsOf(events)) {
    const user = known.get(step.userId) ?? { seen: new Set(), page: [] };
    known.set(step.userId, user);
    const chosen = [
      ...new Set(step.events.filter(({ action }) => LEVELS[action]).map(({ productId }) => articleOf(productId))),
    ];
    if (step.events[0]!.time >= cutTime) {
      const targets = new Set(chosen.filter((productId) => !user.seen.has(productId)));
      if (targets.size && user.page.length) trials.push([step, { targets, page: user.page }]);
      steps.push(step);
    }
    for (const productId of chosen) user.seen.add(productId);
    if (chosen.length) user.page = chosen.slice(-MOST_ON_PAGE);
  }

  const count = Math.min(mostTrials, trials.length);
  for (let i = 0; i < count; i++) {
    const [step, trial] = trials[Math.floor((i * trials.length) / count)]!;
    step.trial = trial;
  }
  return { past: events.filter(({ time }) => time < cutTime), steps };
}

function* stepsOf(events: readonly ShopEvent[]): Generator<Step> {
  const open = new Map<string, Step>();
  for (const [place, event] of events.entries()) {
    const step = open.get(event.userId);
    if (step) step.events.push(event);
    else open.set(event.userId, { userId: event.userId, events: [event] });
    if (events[place + 1]?.time === event.time) continue;
    yield* open.values();
    open.clear();
  }
}
