import { quote } from '../../../schema/errors.js';
import { OptionError } from '../faults.js';

/** The pairs of an option such as `--actions 0=view,1=buy`. `form` says how one is written. */
export function pairsOf(
  text: string | undefined,
  option: 'actions' | 'statuses' | 'currencies',
  form: string,
): [code: string, meaning: string][] {
  return (text?.split(',') ?? []).map((pair) => {
    const [, code, meaning] = /^(.+)=([^=]+)$/.exec(pair) ?? [];
    if (!code || !meaning) throw new OptionError(`--${option}: ${quote(pair)} is not ${form}`, option);
    return [code.trim(), meaning.trim()];
  });
}
