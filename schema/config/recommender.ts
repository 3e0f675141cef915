import { z } from 'zod';
import { duration } from '../time.js';
import { toggle } from './fields.js';

export const recommenderSettings = {
  /** Once the shop has a catalogue, offer only its products. */
  catalogueOnly: toggle.default(true),
  /** While requests queue, how long a page of `best` may be served again. */
  reuseListsFor: z.union([z.literal('never'), duration]).prefault('30s'),
};
