import { groupEqualRows, type RowGroups } from './equal-rows.js';
import { columnLengths, selectColumns, selectRows, spreadRows, type Matrix } from './matrix.js';

/** A column shorter than this is cheap enough to walk. */
const SHORTEST_HUB = 200;
const MOST_HUBS = 64;
/** Hubs add a look-up to every candidate, so they must save this share of the steps to be worth having. */
const LEAST_SAVING = 2 / 3;

/**
 * A column of n rows costs the sparse product n² steps, so one product with a million users would stall it. The longest
 * columns are therefore set apart as hubs. Rows that agree on every hub form a group, and hubs are multiplied by group.
 */
export interface Hubs extends RowGroups {
  /** 1 for each column that is not a hub. */
  plain: Uint8Array;
  /** One row for each group: its values in the hubs. */
  patterns: Matrix;
}

/** The hubs that make the sparse product cheapest, if any do, and the steps that it then takes. */
export function chooseHubs(matrix: Matrix): { hubs?: Hubs; steps: number } {
  const lengths = columnLengths(matrix);
  const longest = spreadRows(matrix.width)
    .filter((column) => lengths[column]! >= SHORTEST_HUB)
    .sort((a, b) => lengths[b]! - lengths[a]!)
    .subarray(0, MOST_HUBS);
  const allSteps = lengths.reduce((sum, length) => sum + length ** 2, 0);
  let best: { hubs?: Hubs; steps: number } = { steps: allSteps };

  for (let count = 1; count < 2 * longest.length; count *= 2) {
    const chosen = longest.subarray(0, count);
    const plainSteps = chosen.reduce((steps, column) => steps - lengths[column]! ** 2, allSteps);
    const worthwhile = Math.min(best.steps, (1 - LEAST_SAVING) * allSteps);
    if (plainSteps > worthwhile) continue;
    const isHub = new Uint8Array(matrix.width);
    for (const column of chosen) isHub[column] = 1;
    const inHubs = selectColumns(matrix, isHub);
    const groups = groupEqualRows(inHubs);
    const patterns = selectRows(inHubs, groups.firsts);
    const hubSteps = columnLengths(patterns).reduce((sum, length, column) => sum + length * lengths[column]!, 0);
    // More hubs only split the groups further.
    if (hubSteps > worthwhile) break;
    if (plainSteps + hubSteps > worthwhile) continue;
    best = { hubs: { ...groups, patterns, plain: isHub.map((hub) => 1 - hub) }, steps: plainSteps + hubSteps };
  }
  return best;
}
