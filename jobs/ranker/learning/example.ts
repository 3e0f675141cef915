import type { InputNames } from '../released-names.js';
import { bytesOf } from '../state/packing.js';
import { inputNames, INPUTS, OWN_INPUTS, ownInputNames } from './layout.js';
import { copyByName, modelTable, readFloats } from './model-table.js';

/** A step that has been predicted, and whose events are still coming in. */
export class TrainingExample {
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
  /** How many products of the step were new to the user, predicted or not. */
  newChosen = 0;
}

/** An input that was not measured when the example was opened is 0, and so has no gradient. */
function renameInputs(example: TrainingExample, stored: InputNames): void {
  const { products, inputs, ownProducts, ownInputs } = example;
  example.inputs = copyByName(inputNames, stored, inputs, new Float32Array(products.length * INPUTS));
  example.ownInputs = copyByName(ownInputNames, stored, ownInputs, new Float32Array(ownProducts.length * OWN_INPUTS));
}

/** The body is a line of JSON, then the floats. */
export const openExamples = modelTable<TrainingExample>({
  name: 'r_lesson',
  empty: () => new TrainingExample(),
  encodeBody: ({ inputs, ownInputs, ...rest }) => [
    Buffer.from(`${JSON.stringify([rest, inputs.length])}\n`),
    bytesOf(inputs),
    bytesOf(ownInputs),
  ],
  decodeBody(body, stored) {
    const start = body.indexOf('\n') + 1;
    const [rest, length] = JSON.parse(body.toString('utf8', 0, start)) as [Partial<TrainingExample>, number];
    const floats = readFloats(body.subarray(start), new Float32Array((body.length - start) >> 2));
    if (!floats) return undefined;
    const example = Object.assign(new TrainingExample(), rest);
    example.inputs = floats.subarray(0, length);
    example.ownInputs = floats.subarray(length);
    if (stored) renameInputs(example, stored);
    return example;
  },
});
