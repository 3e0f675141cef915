import { Wrench } from 'lucide-react';
import { Link } from 'wouter';
import type { DataHealth, Finding } from '../../../schema/api/analytics-health.js';
import { withQuery } from '../../api/http.js';
import { useApi } from '../../api/queries.js';
import { t } from '../../i18n/translate.js';
import { Loaded } from '../../ui/loaded.js';
import { Panel } from '../../ui/panel.js';
import { Page } from '../frame/page.js';
import { RefreshButton } from '../frame/refresh-button.js';
import { wordingOf } from './findings.js';
import { HEALTH_PATH } from './health-hint.js';
import './health.css';

export function HealthPage() {
  const health = useApi<DataHealth>(HEALTH_PATH);
  const empty = t(
    'All is well. Events name known products, no amount is in doubt, nothing was rejected, and no rebuild is due.',
  );
  return (
    <Page
      title={t('Data health')}
      hint={t('What could make the figures wrong, and how to cure it.')}
      tools={<RefreshButton />}
    >
      <Loaded from={health} empty={empty}>
        {({ items }) => items.map((finding) => <FindingPanel key={`${finding.kind} ${finding.cause}`} {...finding} />)}
      </Loaded>
    </Page>
  );
}

function FindingPanel(finding: Finding) {
  const { kind, cause, count, examples } = finding;
  const { title, count: counted, effect, cure, examplePage, link } = wordingOf(finding);
  const tools = (
    <>
      {counted && (
        <span className="badge figure" data-tone="warn">
          {t(counted, { count })}
        </span>
      )}
      {link && (
        <Link className="button quiet" href={link.href}>
          {t(link.text)}
        </Link>
      )}
    </>
  );
  return (
    <Panel
      className="finding"
      title={kind === 'rejected' ? `${t(title)} · ${cause}` : t(title)}
      hint={t(effect)}
      tools={tools}
    >
      {examples.length > 0 && (
        <div className="row">
          <span className="muted">{kind === 'currency' ? t('Assumed') : t('Examples')}</span>
          {examples.map((id, index) => (
            <code key={index}>{examplePage ? <Link href={withQuery(examplePage, { id })}>{id}</Link> : id}</code>
          ))}
        </div>
      )}
      <p className="cure">
        <Wrench role="img" aria-label={t('Cure')} />
        {t(cure)}
      </p>
    </Panel>
  );
}
