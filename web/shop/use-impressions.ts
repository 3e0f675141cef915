import { useEffect, type RefObject } from 'react';
import type { Recommendations } from '../../schema/api/recommendations.js';
import { send } from '../api/http.js';
import { timeToSend, useStats } from '../api/stream-time.js';

/** Reports each product of a served list once, when half of its card has come into view. */
export function useImpressions(list: RefObject<HTMLElement | null>, { id, items }: Recommendations): void {
  const stats = useStats().data;
  const isReady = stats !== undefined;
  const time = timeToSend(stats?.streamTime ?? null);

  useEffect(() => {
    if (!isReady) return;
    const cards = [...(list.current?.children ?? [])];
    const observer = new IntersectionObserver(
      (entries) => {
        const seen = entries.filter((entry) => entry.isIntersecting).map((entry) => entry.target);
        if (seen.length === 0) return;
        for (const card of seen) observer.unobserve(card);
        const productIds = seen.map((card) => items[cards.indexOf(card)]!.productId);
        // A lost impression is not worth interrupting the shopper for.
        send('POST', '/v1/impressions', { recommendationId: id, productIds, time }).catch(() => {});
      },
      { threshold: 0.5 },
    );
    for (const card of cards) observer.observe(card);
    return () => observer.disconnect();
  }, [list, id, items, isReady, time]);
}
