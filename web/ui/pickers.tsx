import { useState } from 'react';
import type { Product, User } from '../../schema/catalogue.js';
import { useApi, type List } from '../api/queries.js';
import { t } from '../i18n/translate.js';
import { Combobox, type Suggestion } from './combobox.js';
import { ProductLabel, UserLabel } from './labels.js';
import { useSettled } from './use-settled.js';

const SUGGESTIONS = 6;

interface PickerProps {
  label: string;
  onPick: (id: string) => void;
}

/** Any id may have events without having a record, so what was typed is always offered too. */
function Picker<Entry extends Product | User>(
  props: PickerProps & { path: string; suggest: (entry: Entry) => Suggestion },
) {
  const [text, setText] = useState('');
  const typed = text.trim();
  const q = useSettled(typed);
  const found = useApi<List<Entry>>(props.path, { q, limit: SUGGESTIONS }, { enabled: q !== '' });
  const fits = ({ id, name }: Entry) => `${id}\n${name ?? ''}`.toLowerCase().includes(typed.toLowerCase());
  const matches = typed ? (found.data?.items ?? []).filter(fits) : [];
  const exact = matches.filter(({ id }) => id === typed);
  const suggestions = [...exact, ...matches.filter(({ id }) => id !== typed)].map(props.suggest);
  if (typed && exact.length === 0) {
    suggestions.push({ id: typed, content: <span className="clipped">{t('Use the id “{id}”', { id: typed })}</span> });
  }
  return <Combobox label={props.label} text={text} onText={setText} suggestions={suggestions} onPick={props.onPick} />;
}

export const UserPicker = (props: PickerProps) => (
  <Picker<User>
    {...props}
    path="/v1/users"
    suggest={(user) => ({ id: user.id, content: <UserLabel id={user.id} user={user} note={user.id} /> })}
  />
);

export const ProductPicker = (props: PickerProps) => (
  <Picker<Product>
    {...props}
    path="/v1/products"
    suggest={(product) => ({
      id: product.id,
      content: <ProductLabel id={product.id} product={product} note={product.id} />,
    })}
  />
);
