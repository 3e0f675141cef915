import type { FastifyRequest } from 'fastify';
import { isbot } from 'isbot';

/** `isbot` flags every program. A crawler is one that poses as a browser, or that says what it is. */
const CRAWLER_MANNER =
  /^mozilla\/|bot\b|crawl|spider|slurp|preview|external(?:hit|agent|fetcher)|-google\b|^google(?!-(?:api|http))/i;

/** An HTTP library, as a shop's server or app uses, is no crawler. Nor is the headless browser of a shop's own tests. */
export function isCrawler(userAgent: string | undefined): boolean {
  const agent = userAgent?.slice(0, 512) ?? '';
  return CRAWLER_MANNER.test(agent) && isbot(agent.replace('HeadlessChrome', 'Chrome'));
}

/** What such a request reports is not counted. The admin key is always believed. */
export const isFromCrawler = ({ caller, headers }: FastifyRequest): boolean =>
  caller.role !== 'admin' && isCrawler(headers['user-agent']);
