import { Link } from 'wouter';
import { hrefWith, useParameter } from '../../app/url-state.js';
import { t } from '../../i18n/translate.js';

/** The way to an id that has events but no record, which a search cannot find. */
export function OpenById() {
  const id = useParameter('q');
  if (!id) return null;
  return (
    <Link className="button quiet" href={hrefWith({ id, q: undefined })}>
      <span className="clipped">{t('Use the id “{id}”', { id })}</span>
    </Link>
  );
}
