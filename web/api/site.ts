import type { Site } from '../../schema/api/site.js';
import { queryClient, SITE_PATH } from './queries.js';

/** The shop's settings. No page is drawn until they have been read. */
export const site = (): Site => queryClient.getQueryData<Site>([SITE_PATH, SITE_PATH])!;
