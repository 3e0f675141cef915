import { ChevronLeft, ChevronRight } from 'lucide-react';
import type { DateTime } from 'luxon';
import { changeQuery } from '../../app/url-state.js';
import { shopTime } from '../../i18n/calendar.js';
import { t } from '../../i18n/translate.js';
import { optionsOf, Select } from '../../ui/choices.js';
import { DateInput } from './date-input.js';
import { PRESETS, useRange } from './range.js';

const dateText = (day: DateTime) => day.toISODate() ?? '';

const showDays = (first: DateTime, last: DateTime) =>
  changeQuery({ range: undefined, from: dateText(first), to: dateText(last) });

export function RangePicker() {
  const { preset, from, to, days, now } = useRange();
  const last = to.minus({ day: 1 });
  const shift = (by: number) => showDays(from.plus({ days: by }), last.plus({ days: by }));
  return (
    <div className="row range-picker" role="group" aria-label={t('Range')}>
      {preset === 'custom' && (
        <div className="row">
          <DateInput
            type="date"
            label={t('First day')}
            value={dateText(from)}
            onPick={(text) => text && showDays(shopTime(text), last)}
          />
          <DateInput
            type="date"
            label={t('Last day')}
            value={dateText(last)}
            onPick={(text) => text && showDays(from, shopTime(text))}
          />
        </div>
      )}
      <Select
        label={t('Range')}
        options={[...optionsOf(PRESETS), ['custom', t('Chosen days')]]}
        value={preset}
        onChange={(range) =>
          range === 'custom' ? showDays(from, last) : changeQuery({ range, from: undefined, to: undefined })
        }
      />
      <button type="button" className="button" aria-label={t('Earlier')} onClick={() => shift(-days)}>
        <ChevronLeft />
      </button>
      <button type="button" className="button" aria-label={t('Later')} disabled={to > now} onClick={() => shift(days)}>
        <ChevronRight />
      </button>
    </div>
  );
}
