import { useState } from 'react';

interface DateInputProps {
  type: 'date' | 'datetime-local';
  label: string;
  value: string;
  /** Called with a whole date, or with nothing once the field is cleared. */
  onPick: (text: string) => void;
}

/** Typing a year passes through 0002, 0020 and 0202. Those stay a draft, and never reach the address. */
export function DateInput({ type, label, value, onPick }: DateInputProps) {
  const [draft, setDraft] = useState<string>();
  return (
    <input
      className="input"
      type={type}
      aria-label={label}
      min={type === 'date' ? '1970-01-01' : '1970-01-01T00:00'}
      max={type === 'date' ? '2999-12-31' : '2999-12-31T23:59'}
      value={draft ?? value}
      onChange={({ target }) => {
        const { valid } = target.validity;
        setDraft(valid ? undefined : target.value);
        if (valid) onPick(target.value);
      }}
      onBlur={() => setDraft(undefined)}
    />
  );
}
