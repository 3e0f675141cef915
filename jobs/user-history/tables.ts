import { scattered, tallyTable, type CellTable } from '../rows/table.js';

/** User → events per product. */
export const userHistory = tallyTable('u_history', { wide: true, ...scattered });

/** Product → events per user: the same counts from the other side. */
export const productHistory: CellTable = { name: 'p_history' };

/** User → product → the sum of its marks. */
export const userMarks = tallyTable('u_marks', { wide: true, ...scattered });
export const BOUGHT = 1;
export const DISLIKED = 2;
