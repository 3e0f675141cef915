import { Search } from 'lucide-react';
import { changeQuery } from '../../app/url-state.js';
import { t } from '../../i18n/translate.js';

const openOrder = (form: FormData) => changeQuery({ id: String(form.get('id')).trim(), userId: undefined });

export const OrderLookup = () => (
  <form className="row" role="search" action={openOrder}>
    <input className="input" name="id" aria-label={t('Order number')} placeholder={t('Order number')} required />
    <button className="button">
      <Search />
      {t('Find')}
    </button>
  </form>
);
