import { RecommendationsElement } from './element.js';
import { flush, flushAtOnce } from './outbox.js';
import { settings, warn } from './service.js';
import { consent, identify, onStorage, reset, visitorId } from './shopper.js';
import { click, recommend, shown, track } from './tracking.js';

const ELEMENT = 'freshet-recommendations';

type Call = [command: string, ...rest: unknown[]];
type Entry = ((...call: Call) => unknown) & { queue?: Call[] };

const commands = new Map<string, (...rest: never[]) => unknown>(
  Object.entries({ consent, identify, reset, visitorId, recommend, shown, click, flush }),
);

/** Any other command is an event's action. A mistake here must not break the shop's own script. */
const freshet: Entry = (...call) => {
  try {
    const command = commands.get(call[0]);
    return command ? command(...(call.slice(1) as never[])) : track(...(call as Parameters<typeof track>));
  } catch (error) {
    return warn(error);
  }
};

function start(): void {
  // The tag may be on the page twice.
  if (customElements.get(ELEMENT)) return;
  const page = window as { freshet?: Entry };
  const early = page.freshet?.queue ?? [];
  page.freshet = freshet;

  if (settings.userId) identify(settings.userId, settings.userToken);
  if (settings.consent === undefined) consent(true);
  for (const call of early) freshet(...call);
  if (settings.productId) track('view', settings.productId);

  customElements.define(ELEMENT, RecommendationsElement);
  addEventListener('storage', onStorage);
  addEventListener('online', flush);
  addEventListener('pagehide', flushAtOnce);
  document.addEventListener('visibilitychange', () => document.hidden && flushAtOnce());
  dispatchEvent(new Event('freshet-ready'));
}

// A page that the browser loads ahead of time has not been seen.
if ((document as { prerendering?: boolean }).prerendering) document.addEventListener('prerenderingchange', start);
else start();
