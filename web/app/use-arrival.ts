import { useEffect, useRef, type RefObject } from 'react';

/** Does for a change of view what a page load would: back to the top, with the keyboard at the start of the content. */
export function useArrival(view: string | undefined): RefObject<HTMLElement | null> {
  const main = useRef<HTMLElement>(null);
  const shown = useRef(view);
  useEffect(() => {
    if (shown.current === view) return;
    shown.current = view;
    scrollTo(0, 0);
    main.current?.focus({ preventScroll: true });
  }, [view]);
  return main;
}
