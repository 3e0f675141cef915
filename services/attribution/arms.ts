import type { Experiment } from '../../schema/api/analytics-experiments.js';
import type { StrategyName } from '../../schema/api/recommendations.js';
import { hashText } from '../../schema/id.js';
import type { CatalogueView } from '../ports/stores.js';

/** The catalogue's collection of A/B tests. */
export const EXPERIMENTS = 'experiments';

export interface Assignment {
  experiment: string;
  arm: string;
  strategy: StrategyName;
}

export const experimentsOf = (view: CatalogueView) => view.documents(EXPERIMENTS) as ReadonlyMap<string, Experiment>;

/** The user's arm of the test that runs at this placement, if there is one. For a tied visitor, pass their user. */
export function assignArm(view: CatalogueView, userId: string, placement?: string): Assignment | undefined {
  let running: Experiment | undefined;
  for (const test of experimentsOf(view).values()) {
    if (test.stoppedAt || (test.placement !== null && test.placement !== placement)) continue;
    // Two processes can start overlapping tests at one moment. All must then pick the same one.
    if (!running || test.id < running.id) running = test;
  }
  if (!running) return undefined;
  const { name, strategy } = armOf(running, userId);
  return { experiment: running.id, arm: name, strategy };
}

/** The test's id is part of the hash, so each test splits the users anew. */
export function armOf({ id, arms }: Pick<Experiment, 'id' | 'arms'>, userId: string): Experiment['arms'][number] {
  let ticket = hashText(`${id}:${userId}`) % arms.reduce((sum, { weight }) => sum + weight, 0);
  return arms.find(({ weight }) => (ticket -= weight) < 0)!;
}
