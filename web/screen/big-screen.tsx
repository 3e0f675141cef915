import type { LiveSnapshot } from '../../schema/api/analytics-live.js';
import { useTitle } from '../app/use-title.js';
import { Funnel, isEmptyFunnel } from '../charts/funnel.js';
import { formatNumber, formatRoundMoney } from '../i18n/format.js';
import { t } from '../i18n/translate.js';
import { FirstEvent } from '../ui/first-event.js';
import { Empty, Skeleton } from '../ui/loaded.js';
import { Panel } from '../ui/panel.js';
import { Tile, Tiles } from '../ui/tiles.js';
import { Channels } from './channels.js';
import { HotBoard } from './hot-board.js';
import { JobLags } from './job-lags.js';
import { DayChart, IntakeChart } from './screen-charts.js';
import { ScreenHeader } from './screen-header.js';
import { useLiveFeed } from './use-live-feed.js';
import './big-screen.css';

export function BigScreen() {
  const feed = useLiveFeed();
  const { snapshot } = feed;
  useTitle(t('Big screen'));
  return (
    <div className="screen" data-feed={feed.state}>
      <ScreenHeader feed={feed} />
      <main className={snapshot?.events ? 'screen-board' : 'screen-waiting'}>
        <h1 className="unseen">{t('Big screen')}</h1>
        {!snapshot ? <Skeleton /> : snapshot.events === 0 ? <FirstEvent /> : <Board snapshot={snapshot} />}
      </main>
    </div>
  );
}

function Board({ snapshot }: { snapshot: LiveSnapshot }) {
  const { today, before, funnel } = snapshot;
  const compared = (figure: 'pv' | 'uv' | 'newUsers' | 'revenue', format = formatNumber) => ({
    value: today[figure],
    before: before[figure],
    format,
    note: t('{value} a day ago', { value: format(before[figure]) }),
  });
  return (
    <>
      <Tiles>
        <Tile label={t('Views today (PV)')} {...compared('pv')} />
        <Tile label={t('Visitors today (UV)')} {...compared('uv')} />
        <Tile label={t('New users today')} {...compared('newUsers')} />
        <Tile label={t('Revenue today')} {...compared('revenue', formatRoundMoney)} />
        <Tile
          label={t('Events in the last hour')}
          value={snapshot.lastHour}
          note={t('{count} in all', { count: snapshot.events })}
        />
      </Tiles>
      <HotBoard hot={snapshot.hot} />
      <IntakeChart snapshot={snapshot} />
      <DayChart snapshot={snapshot} />
      <Channels snapshot={snapshot} />
      <Panel title={t('Funnel')} className="screen-third" tools={<span className="muted">{t('Users today')}</span>}>
        {isEmptyFunnel(funnel) ? <Empty>{t('Nothing here yet.')}</Empty> : <Funnel steps={funnel} />}
      </Panel>
      <JobLags lags={snapshot.lags} />
    </>
  );
}
