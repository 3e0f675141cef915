import { readFileSync } from 'node:fs';

/** One row of the table, as Freshet 0.1.0 stored it after 300 events. */
export const releasedBytes = ({ name }) =>
  readFileSync(new URL(`../fixtures/ranker-0.1.0/${name}.bin`, import.meta.url));
