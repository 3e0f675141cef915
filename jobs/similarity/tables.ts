import { tallyTable } from '../rows/table.js';

export const NEIGHBOURS = 50;

/** Each row holds the best NEIGHBOURS ids with their scores, best first. Only the recompute writes them. */
export const similarityTables = {
  px: tallyTable('px'),
  ps: tallyTable('ps'),
  ux: tallyTable('ux'),
  us: tallyTable('us'),
  ui: tallyTable('ui'),
};
export type SimilarityName = keyof typeof similarityTables;
