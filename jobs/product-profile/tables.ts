import { scattered, tallyTable } from '../rows/table.js';

/** Product → events per user tag, such as `sex=female` and `age=30s`. */
export const productProfile = tallyTable('prod', scattered);
