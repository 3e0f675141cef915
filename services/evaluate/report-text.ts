import type { Evaluation } from './evaluate.js';
import type { Figure } from './scores.js';

const withInterval = ({ mean, low, high }: Figure) => `${mean.toFixed(4)} (${low.toFixed(3)}-${high.toFixed(3)})`;

export function evaluationText({ events, splitAt, cases, users, limit, strategies }: Evaluation): string {
  const header = ['strategy', `NDCG@${limit}`, 'hit rate', 'MRR', 'coverage'];
  const rows = strategies.map(({ strategy, ndcg, hitRate, mrr, coverage }) => [
    strategy,
    ...[ndcg, hitRate, mrr].map(withInterval),
    `${(100 * coverage).toFixed(1)}%`,
  ]);
  const widths = header.map((title, column) => Math.max(title.length, ...rows.map((row) => row[column]!.length)));
  const line = (cells: string[]) => cells.map((cell, column) => cell.padEnd(widths[column]!)).join('  ');
  const [eventCount, caseCount, userCount] = [events, cases, users].map((count) => count.toLocaleString('en'));
  return [
    `${eventCount} events, split at ${splitAt}: ${caseCount} cases from ${userCount} users.`,
    '',
    ...[header, ...rows].map((row) => line(row).trimEnd()),
    '',
    'In brackets: 95% confidence intervals.',
  ].join('\n');
}
