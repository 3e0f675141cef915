import { useLayoutEffect, useRef, type RefObject } from 'react';

const MOTION = { duration: 480, easing: 'cubic-bezier(0.2, 0.8, 0.2, 1)' };

/** Slides a list's children from their old places to their new ones, and fades newcomers in, when `order` changes. */
export function useReorder<List extends HTMLElement>(order: readonly string[]): RefObject<List | null> {
  const list = useRef<List>(null);
  const places = useRef(new Map<Element, [left: number, top: number]>());
  const signature = JSON.stringify(order);

  useLayoutEffect(() => {
    const before = places.current;
    const children = [...(list.current?.children ?? [])] as HTMLElement[];
    places.current = new Map(children.map((child) => [child, [child.offsetLeft, child.offsetTop]]));
    if (before.size === 0 || matchMedia('(prefers-reduced-motion: reduce)').matches) return;
    for (const [child, [left, top]] of places.current) {
      const old = before.get(child);
      if (old) child.animate({ translate: [`${old[0] - left}px ${old[1] - top}px`, '0 0'] }, MOTION);
      else child.animate({ opacity: [0, 1], scale: [0.92, 1] }, MOTION);
    }
  }, [signature]);

  return list;
}
