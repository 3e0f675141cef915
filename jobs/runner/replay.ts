import type { LoggedEvent } from '../../schema/event.js';
import { isControl, type ControlRecord, type Submission } from '../../schema/submission.js';

/** A stretch of the log as submissions, in its order. Events that arrived in the same period of `grainMs` go together. */
export function submissionsOf(logged: readonly (LoggedEvent | ControlRecord)[], grainMs: number): Submission[] {
  const submissions: Submission[] = [];
  const periodOf = ({ arrivedAt }: { arrivedAt: number }) => Math.floor(arrivedAt / grainMs);
  for (const item of logged) {
    const last = submissions.at(-1);
    if (isControl(item) && item.kind === 'restatement' && last?.controls) last.controls.push(item);
    else if (isControl(item)) submissions.push({ events: [], controls: [item], arrivedAt: item.time });
    else if (last && !last.controls && periodOf(last) === periodOf(item)) last.events.push(item);
    else submissions.push({ events: [item], arrivedAt: item.arrivedAt });
  }
  return submissions;
}
