import { defineTable } from '../../rows/table.js';
import { bytesOf } from '../state/packing.js';

/** A step that has been predicted, and whose events are still coming in. */
export class Lesson {
  /** 0 when none is open. */
  user = 0;
  time = 0;
  /** The finalists, then the user's own products, each with the model's inputs as they were before the step. */
  products: number[] = [];
  inputs: Float32Array = new Float32Array(0);
  ownProducts: number[] = [];
  ownInputs: Float32Array = new Float32Array(0);
  /** The places of those that the step turned out to hold. */
  chosen: number[] = [];
  ownChosen: number[] = [];
  /** How many products of the step were new to the user, foreseen or not. */
  newChosen = 0;
}

/** The one row `0`: a line of JSON, then the floats. */
export const lessons = defineTable<Lesson>({
  name: 'r_lesson',
  empty: () => new Lesson(),
  encode({ inputs, ownInputs, ...rest }) {
    const line = `${JSON.stringify([rest, inputs.length])}\n`;
    return Buffer.concat([Buffer.from(line), bytesOf(inputs), bytesOf(ownInputs)]);
  },
  decode(bytes) {
    const start = bytes.indexOf('\n') + 1;
    const [rest, length] = JSON.parse(bytes.toString('utf8', 0, start)) as [Partial<Lesson>, number];
    const floats = new Float32Array(new Uint8Array(bytes.subarray(start)).buffer);
    return Object.assign(new Lesson(), rest, {
      inputs: floats.subarray(0, length),
      ownInputs: floats.subarray(length),
    });
  },
});
