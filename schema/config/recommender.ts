import { toggle } from './fields.js';

export const recommenderSettings = {
  /** Once the shop has a catalogue, offer only its products. */
  catalogueOnly: toggle.default(true),
};
