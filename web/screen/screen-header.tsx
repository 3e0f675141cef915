import { ChartNoAxesColumn, Maximize, Store } from 'lucide-react';
import { useEffect, useState } from 'react';
import { Link } from 'wouter';
import { site } from '../api/site.js';
import { Brand, Preferences } from '../app/masthead.js';
import { formatClock } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import { AsOf } from '../ui/as-of.js';
import type { LiveFeed } from './use-live-feed.js';

export const ScreenHeader = ({ feed }: { feed: LiveFeed }) => (
  <header className="screen-header">
    <Brand href="/" />
    <div className="row" role="status">
      <FeedState feed={feed} />
      <AsOf streamTime={feed.snapshot?.streamTime} />
    </div>
    <nav className="row" aria-label={t('Pages')}>
      <Link className="button" href="/admin/overview">
        <ChartNoAxesColumn />
        {t('Reports')}
      </Link>
      <Link className="button" href="/">
        <Store />
        {t('Shop')}
      </Link>
      <Preferences />
      {document.fullscreenEnabled && (
        <button
          type="button"
          className="icon-button"
          aria-label={t('Full screen')}
          title={t('Full screen')}
          onClick={toggleFullScreen}
        >
          <Maximize />
        </button>
      )}
    </nav>
    <Clock />
  </header>
);

const toggleFullScreen = () =>
  document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen();

function FeedState({ feed: { state, currentAt, fault } }: { feed: LiveFeed }) {
  const since = currentAt ? ` ${t('Not updated since {time}.', { time: formatClock(currentAt) })}` : '';
  const [tone, text] = {
    connecting: [undefined, t('Connecting')],
    live: ['good', t('Live')],
    lost: ['bad', t('The feed is lost. Reconnecting…') + since],
    fault: ['bad', `${fault}${since}`],
  }[state];
  return (
    <span className="badge feed-state" data-tone={tone}>
      {text}
    </span>
  );
}

function Clock() {
  const [now, setNow] = useState(Date.now);
  useEffect(() => {
    const timer = setInterval(() => setNow(Date.now()), 1000);
    return () => clearInterval(timer);
  }, []);
  return (
    <p className="clock figure">
      {formatClock(now)} <small className="muted">{site().timeZone}</small>
    </p>
  );
}
