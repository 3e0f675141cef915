import { savedChoice } from '../app/saved-choice.js';
import { chinese } from './zh/index.js';

/** The English text is its own key, so a phrase that lacks a translation fails the type check. */
export type Phrase = keyof typeof chinese;

export const language = savedChoice('language', (saved) =>
  (saved ?? navigator.language).startsWith('zh') ? 'zh-CN' : 'en',
);

/** English follows the browser's region for dates and numbers. */
export const locale = (): string =>
  language.get() === 'en' && /^en-[A-Z]{2}$/.test(navigator.language) ? navigator.language : language.get();

/** Fills each `{name}`. In `one|many`, `count` picks the form. */
export function t(phrase: Phrase, values: Record<string, string | number> = {}): string {
  const [one = '', many = one] = (language.get() === 'en' ? phrase : chinese[phrase]).split('|');
  return (values.count === 1 ? one : many).replace(/\{(\w+)\}/g, (_, name: string) =>
    (values[name] ?? '').toLocaleString(locale()),
  );
}

/** For a name that the service may add to, such as a job's: one that has no phrase is shown as it is. */
export const labelOf = (phrases: Record<string, Phrase>, name: string): string =>
  Object.hasOwn(phrases, name) ? t(phrases[name]!) : name;
