import { savedChoice, useChoice } from '../app/saved-choice.js';
import { changeQuery, useParameter } from '../app/url-state.js';
import { newVisitorId } from '../ui/names.js';

const visitor = savedChoice('visitor', (saved) => saved ?? newVisitorId());
visitor.set(visitor.get());

/** Whom the page is browsing as: the `user` in its address, or else this browser's visitor. */
export function useShopperId(): string {
  const visitorId = useChoice(visitor);
  return useParameter('user') ?? visitorId;
}

export function browseAsNewVisitor(): void {
  visitor.set(newVisitorId());
  changeQuery({ user: undefined, product: undefined });
}
