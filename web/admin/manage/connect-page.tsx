import { useStats } from '../../api/stream-time.js';
import { useSession } from '../../app/gate.js';
import { t } from '../../i18n/translate.js';
import { useEventCommand } from '../../ui/first-event.js';
import { Panel } from '../../ui/panel.js';
import { Snippet } from '../../ui/snippet.js';
import { Page } from '../frame/page.js';

const pageMarkup = (needsKey = false) =>
  `<script async src="${location.origin}/freshet.js"${needsKey ? ' data-key="PUBLIC_KEY"' : ''} data-product-id="p1"></script>
<freshet-recommendations product-id="p1" limit="4" placement="product-page"></freshet-recommendations>`;

const ACTION_CALLS = `freshet('cart', 'p1');
freshet('buy', 'p1', { orderId: 'o-7', value: 39.9 });`;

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
      <Panel
        title={t('From your pages')}
        hint={t(
          'Put this on each product’s page. It counts the view, shows a list, and reports its impressions and clicks.',
        )}
      >
        <Snippet code={pageMarkup(useSession().data?.keyRequired)} />
        <p className="muted">{t('Report carts and purchases from a script of your own:')}</p>
        <Snippet code={ACTION_CALLS} />
        <p className="muted">
          {t(
            'Name your site’s origin in FRESHET_CORS_ORIGINS. On the internet, also set FRESHET_ADMIN_KEY and FRESHET_PUBLIC_KEY.',
          )}
        </p>
      </Panel>
      <Panel title={t('From a server')} hint={t('One event, an array of them, or one on each line.')}>
        <Snippet code={useEventCommand()} />
      </Panel>
    </Page>
  );
}
