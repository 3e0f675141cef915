import { t } from '../../i18n/translate.js';
import { Page } from '../frame/page.js';
import { RecomputePanel } from './recompute-panel.js';

export const ModelsPage = () => (
  <Page title={t('Models')}>
    <RecomputePanel />
  </Page>
);
