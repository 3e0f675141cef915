import { t } from '../../i18n/translate.js';
import { Page } from '../frame/page.js';
import { RankerPanel } from './ranker-panel.js';
import { RecomputePanel } from './recompute-panel.js';

export const ModelsPage = () => (
  <Page title={t('Models')}>
    <RankerPanel />
    <RecomputePanel />
  </Page>
);
