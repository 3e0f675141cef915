import type { Job } from '../runner/job.js';
import { lessons } from './learning/lesson.js';
import { Teacher } from './learning/teacher.js';
import { Observer } from './observer.js';
import { links } from './state/links.js';
import { heads, numberProduct, numberUser, userNumbers } from './state/numbering.js';
import { trails } from './state/trail.js';

/** Keeps the signals of `best` fresh, and learns how to weigh them: a sampled step is predicted before it is taken in. */
export const rankerJob: Job = {
  name: 'ranker',
  partitionBy: 'none',

  onEvents(events, rows) {
    const head = rows.edit(heads, 0);
    const teacher = new Teacher(rows, head);
    const observer = new Observer(rows, head);
    for (const event of events) {
      if (!event.level) continue;
      const known = head.products;
      const product = numberProduct(rows, head, event.productId);
      const user = numberUser(rows, head, event.userId);
      const trail = rows.edit(trails, user);
      teacher.consider(event, user, trail, product);
      observer.observe(event, user, trail, product, product > known);
      head.now = Math.max(head.now, event.time);
      head.events++;
    }
  },

  /** What the user added to the counts of products stays, as totals that lead to nobody. */
  onNotice({ kind, userId }, rows) {
    if (kind !== 'erasure') return;
    const user = rows.get(userNumbers, userId).number;
    if (!user) return;
    const trail = rows.get(trails, user);
    for (let place = 0; place < trail.length; place++) {
      const product = trail.product(place);
      const at = rows.get(links, product).shoppers.indexOf(user);
      if (at >= 0) rows.edit(links, product).shoppers.splice(at, 1);
    }
    if (rows.get(lessons, 0).user === user) rows.remove(lessons, 0);
    rows.remove(trails, user);
    rows.remove(userNumbers, userId);
  },
};
