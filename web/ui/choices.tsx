import { t, type Phrase } from '../i18n/translate.js';

export interface ChoiceProps<Option extends string> {
  label: string;
  options: readonly (readonly [option: Option, text: string])[];
  value: Option;
  onChange: (option: Option) => void;
}

export const keysOf = <Key extends string>(table: Partial<Record<Key, unknown>>) => Object.keys(table) as Key[];

export const optionsOf = <Option extends string>(phrases: Partial<Record<Option, Phrase>>) =>
  keysOf(phrases).map((option) => [option, t(phrases[option]!)] as const);

export function Segmented<Option extends string>({ label, options, value, onChange }: ChoiceProps<Option>) {
  return (
    <div className="segmented" role="group" aria-label={label}>
      {options.map(([option, text]) => (
        <button key={option} type="button" aria-pressed={option === value} onClick={() => onChange(option)}>
          {text}
        </button>
      ))}
    </div>
  );
}

export function Select<Option extends string>({ label, options, value, onChange }: ChoiceProps<Option>) {
  return (
    <select
      className="input"
      aria-label={label}
      value={value}
      onChange={(event) => onChange(event.target.value as Option)}
    >
      {options.map(([option, text]) => (
        <option key={option} value={option}>
          {text}
        </option>
      ))}
    </select>
  );
}
