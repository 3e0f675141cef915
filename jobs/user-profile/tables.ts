import { scattered, tallyTable } from '../rows/table.js';

/** User → events per product tag, such as `color=red`. */
export const userProfile = tallyTable('user', scattered);
