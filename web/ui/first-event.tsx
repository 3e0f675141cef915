import { Upload } from 'lucide-react';
import { Link } from 'wouter';
import { useSession } from '../app/gate.js';
import { t } from '../i18n/translate.js';
import { Snippet } from './snippet.js';
import './first-event.css';

export function useEventCommand(): string {
  const needsKey = useSession().data?.keyRequired;
  return [
    `curl ${location.origin}/v1/events`,
    ...(needsKey ? ['-H "Authorization: Bearer $FRESHET_ADMIN_KEY"'] : []),
    `-H 'Content-Type: application/json'`,
    `-d '{"userId": "u1", "productId": "p1", "action": "view"}'`,
  ].join(' \\\n  ');
}

export const FirstEvent = () => (
  <section className="first-event panel">
    <h2>{t('Send your first event')}</h2>
    <p className="muted">
      {t('This shop has no events yet. Send one from a terminal, and this page comes to life by itself.')}
    </p>
    <Snippet code={useEventCommand()} />
    <div className="row">
      <Link className="button primary" href="/admin/import">
        <Upload />
        {t('Import a file')}
      </Link>
      <Link className="button" href="/admin/connect">
        {t('Connect your site')}
      </Link>
    </div>
  </section>
);
