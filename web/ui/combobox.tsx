import { useCombobox } from 'downshift';
import { Search } from 'lucide-react';
import { useState, type ChangeEvent, type KeyboardEvent, type ReactNode } from 'react';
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

const { InputClick, InputKeyDownEnter, ItemClick } = useCombobox.stateChangeTypes;
const LIST_KEYS = new Set(['ArrowDown', 'ArrowUp', 'Enter', 'Escape']);

/** Other keys, such as Home and End, belong to the text, and all of them to an input method while it composes. */
function keepTextKeys(event: KeyboardEvent & { preventDownshiftDefault?: boolean }): void {
  event.preventDownshiftDefault = event.nativeEvent.isComposing || !LIST_KEYS.has(event.key);
}

/** A search field with suggestions. One of them is always highlighted, and only Enter or a click picks it. */
export function Combobox({ label, text, onText, suggestions, onPick }: ComboboxProps) {
  const [wanted, setWanted] = useState(false);
  const [position, setPosition] = useState(0);
  const { isOpen, getInputProps, getMenuProps, getItemProps } = useCombobox({
    items: suggestions,
    inputValue: text,
    selectedItem: null,
    isOpen: wanted && suggestions.length > 0,
    highlightedIndex: Math.min(position, suggestions.length - 1),
    stateReducer(state, { type, changes }) {
      if (type === InputClick) return { ...state, isOpen: true };
      const keepsHighlight = !state.isOpen || changes.highlightedIndex === -1;
      return keepsHighlight ? { ...changes, highlightedIndex: state.highlightedIndex } : changes;
    },
    onIsOpenChange: (changes) => setWanted(changes.isOpen),
    onHighlightedIndexChange: (changes) => setPosition(Math.max(changes.highlightedIndex, 0)),
    onSelectedItemChange({ type, selectedItem }) {
      if (!selectedItem || (type !== InputKeyDownEnter && type !== ItemClick)) return;
      onText('');
      onPick(selectedItem.id);
    },
  });

  // Downshift reports a new text only after rendering, which moves the caret and breaks an input method's composition.
  function onChange(event: ChangeEvent<HTMLInputElement> & { preventDownshiftDefault?: boolean }) {
    event.preventDownshiftDefault = true;
    onText(event.target.value);
    setPosition(0);
    setWanted(true);
  }

  return (
    <div className="combobox">
      <Search />
      <input
        className="input"
        placeholder={label}
        {...getInputProps({ 'aria-label': label, onChange, onFocus: () => setWanted(true), onKeyDown: keepTextKeys })}
      />
      <ul hidden={!isOpen} {...getMenuProps({ 'aria-label': label })}>
        {isOpen &&
          suggestions.map((item, index) => (
            <li key={item.id} {...getItemProps({ item, index })}>
              {item.content}
            </li>
          ))}
      </ul>
    </div>
  );
}
