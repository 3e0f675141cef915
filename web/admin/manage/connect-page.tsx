import { useStats } from '../../api/stream-time.js';
import { t } from '../../i18n/translate.js';
import { useEventCommand } from '../../ui/first-event.js';
import { Panel } from '../../ui/panel.js';
import { Snippet } from '../../ui/snippet.js';
import { Page } from '../frame/page.js';

export function ConnectPage() {
  const count = useStats().data?.events;
  return (
    <Page
      title={t('Connect your site')}
      tools={
        <a className="button" href="/docs">
          {t('API reference')}
        </a>
      }
    >
      <p className="notice" role="status" data-tone={count ? 'good' : 'plain'}>
        {count
          ? t('{count} event has arrived.|{count} events have arrived.', { count })
          : t('Waiting for the first event…')}
      </p>
      <Panel title={t('From a server')} hint={t('One event, an array of them, or one on each line.')}>
        <Snippet code={useEventCommand()} />
      </Panel>
    </Page>
  );
}
