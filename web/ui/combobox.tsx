import { Search } from 'lucide-react';
import { useId, useState, type KeyboardEvent, type ReactNode } from 'react';
import './combobox.css';

export interface Suggestion {
  id: string;
  content: ReactNode;
}

interface ComboboxProps {
  label: string;
  text: string;
  onText: (text: string) => void;
  suggestions: Suggestion[];
  onPick: (id: string) => void;
}

/** The ARIA combobox pattern: focus stays in the field, and the arrow keys move through the suggestions. */
export function Combobox({ label, text, onText, suggestions, onPick }: ComboboxProps) {
  const listId = useId();
  const [wanted, setWanted] = useState(false);
  const [position, setPosition] = useState(0);
  const open = wanted && suggestions.length > 0;
  const active = Math.min(position, suggestions.length - 1);

  function pick(id: string) {
    setWanted(false);
    onText('');
    onPick(id);
  }

  function onKeyDown(event: KeyboardEvent) {
    if (event.nativeEvent.isComposing) return;
    if (event.key === 'Escape') setWanted(false);
    else if (event.key === 'Enter' && open) pick(suggestions[active]!.id);
    else if (event.key === 'ArrowDown' || event.key === 'ArrowUp') {
      if (open) setPosition((active + (event.key === 'ArrowDown' ? 1 : suggestions.length - 1)) % suggestions.length);
      setWanted(true);
    } else return;
    event.preventDefault();
  }

  return (
    <div className="combobox">
      <Search />
      <input
        className="input"
        role="combobox"
        aria-label={label}
        aria-autocomplete="list"
        aria-expanded={open}
        aria-controls={listId}
        aria-activedescendant={open ? `${listId}-${active}` : undefined}
        autoComplete="off"
        placeholder={label}
        value={text}
        onChange={(event) => {
          onText(event.target.value);
          setPosition(0);
          setWanted(true);
        }}
        onClick={() => setWanted(true)}
        onFocus={() => setWanted(true)}
        onBlur={() => setWanted(false)}
        onKeyDown={onKeyDown}
      />
      <ul id={listId} role="listbox" aria-label={label} hidden={!open} onMouseDown={(event) => event.preventDefault()}>
        {open &&
          suggestions.map(({ id, content }, index) => (
            <li
              key={id}
              id={`${listId}-${index}`}
              role="option"
              aria-selected={index === active}
              onPointerMove={() => setPosition(index)}
              onClick={() => pick(id)}
            >
              {content}
            </li>
          ))}
      </ul>
    </div>
  );
}
