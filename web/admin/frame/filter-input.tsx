import { useEffect, useState } from 'react';
import { changeQuery, useParameter } from '../../app/url-state.js';
import { useSettled } from '../../ui/use-settled.js';

/** A text field that is kept in the address, once the typing pauses. */
export function FilterInput({ parameter, label }: { parameter: string; label: string }) {
  const applied = useParameter(parameter) ?? '';
  const [draft, setDraft] = useState<string>();
  const settled = useSettled(draft);
  useEffect(() => {
    if (settled === undefined || settled !== draft) return;
    changeQuery({ [parameter]: settled }, { replace: true });
    setDraft(undefined);
  }, [parameter, settled, draft]);
  return (
    <input
      className="input"
      type="search"
      aria-label={label}
      placeholder={label}
      value={draft ?? applied}
      onChange={(event) => setDraft(event.target.value)}
    />
  );
}
