import { once } from 'node:events';

/** Under `npm start` one Ctrl-C arrives twice, from the terminal and from npm, so a quick repeat does not count. */
const REPEAT_MS = 1000;

/** The first SIGTERM or SIGINT asks for a clean stop. A later one ends the process at once. */
export function stopSignal(): { stopping: AbortSignal; stopped: Promise<unknown> } {
  const controller = new AbortController();
  let askedAt: number | undefined;
  for (const signal of ['SIGTERM', 'SIGINT'] as const) {
    process.on(signal, () => {
      askedAt ??= performance.now();
      if (performance.now() - askedAt > REPEAT_MS) process.exit(1);
      controller.abort();
    });
  }
  return { stopping: controller.signal, stopped: once(controller.signal, 'abort') };
}
