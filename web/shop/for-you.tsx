import { useOption } from '../app/url-state.js';
import { t, type Phrase } from '../i18n/translate.js';
import { keysOf, optionsOf, Segmented } from '../ui/choices.js';
import { Shelf } from './shelf.js';

const MIXES = { varied: 'Two per category', closest: 'Closest first' } satisfies Record<string, Phrase>;

export function ForYou() {
  const [mix, setMix] = useOption('mix', keysOf(MIXES), 'varied');
  return (
    <Shelf
      title={t('For you')}
      hint={t('Every signal, blended by what this shop has taught Freshet')}
      tools={<Segmented label={t('Variety')} options={optionsOf(MIXES)} value={mix} onChange={setMix} />}
      strategy="best"
      maxPer={mix === 'varied' ? 'category:2' : undefined}
    />
  );
}
