import { LogOut, Menu, MonitorPlay, Store, X } from 'lucide-react';
import { useState } from 'react';
import { Link, useLocation } from 'wouter';
import { useSearch } from 'wouter/use-browser-location';
import { send, withQuery } from '../../api/http.js';
import { SESSION_PATH } from '../../api/queries.js';
import { site } from '../../api/site.js';
import { useSession } from '../../app/gate.js';
import { Brand, Preferences } from '../../app/masthead.js';
import { t } from '../../i18n/translate.js';
import { announceFailure } from '../../ui/toasts.js';
import { SECTIONS } from '../sections.js';
import { RANGE_PARAMETERS } from './range.js';
import './sidebar.css';

/** Reloading drops whatever the pages had read. */
const signOut = () => send('DELETE', SESSION_PATH).then(() => location.reload(), announceFailure);

export function Sidebar() {
  const [here] = useLocation();
  const [isOpen, setOpen] = useState(false);
  const search = new URLSearchParams(useSearch());
  const range = Object.fromEntries([...search].filter(([name]) => RANGE_PARAMETERS.includes(name)));
  const { version, mode, timeZone } = site();
  return (
    <header className="sidebar" data-open={isOpen}>
      <div className="sidebar-top">
        <Brand href="/admin" />
        <button
          type="button"
          className="icon-button"
          aria-label={t('Menu')}
          aria-expanded={isOpen}
          onClick={() => setOpen(!isOpen)}
        >
          {isOpen ? <X /> : <Menu />}
        </button>
      </div>
      <nav aria-label={t('Pages')} onClick={() => setOpen(false)}>
        <Link href="/admin">
          <MonitorPlay />
          {t('Big screen')}
        </Link>
        <Link href="/">
          <Store />
          {t('Shop')}
        </Link>
        {SECTIONS.map(({ title, pages }) => (
          <div key={title} role="group" aria-label={t(title)}>
            <p aria-hidden>{t(title)}</p>
            {pages.map(({ path, name, Icon }) => (
              <Link key={path} href={withQuery(path, range)} aria-current={path === here && 'page'}>
                <Icon />
                {t(name)}
              </Link>
            ))}
          </div>
        ))}
      </nav>
      <div className="sidebar-foot">
        <Preferences />
        {useSession().data?.keyRequired && (
          <button
            type="button"
            className="icon-button"
            aria-label={t('Sign out')}
            title={t('Sign out')}
            onClick={signOut}
          >
            <LogOut />
          </button>
        )}
        <small className="muted">
          {[`v${version}`, mode === 'cluster' ? t('Cluster') : t('Embedded'), timeZone].join(' · ')}
        </small>
      </div>
    </header>
  );
}
