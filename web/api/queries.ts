import {
  keepPreviousData,
  MutationCache,
  QueryCache,
  QueryClient,
  useInfiniteQuery,
  useMutation,
  useQuery,
} from '@tanstack/react-query';
import { get, isPassing, needsSignIn, withQuery, type Query } from './http.js';

export const SESSION_PATH = '/v1/session';
export const SITE_PATH = '/v1/site';
const RETRY_MS = 3000;

/** A session that has ended shows on whichever request comes next. Reading it again brings up the sign-in. */
export function noticeSignOut(error: unknown): void {
  if (needsSignIn(error)) void queryClient.invalidateQueries({ queryKey: [SESSION_PATH] });
}

export const queryClient = new QueryClient({
  queryCache: new QueryCache({
    onError: (error, { queryKey }) => queryKey[0] !== SESSION_PATH && noticeSignOut(error),
  }),
  mutationCache: new MutationCache({ onError: noticeSignOut }),
  defaultOptions: {
    // The service may be on this machine or its network, so being offline is no reason not to ask.
    queries: { networkMode: 'always', retry: false, refetchOnWindowFocus: false, staleTime: 2000 },
    mutations: { networkMode: 'always' },
  },
});

/** What a panel needs to know of its request. With both `data` and `error`, the data is stale. */
export interface Loading<Reply> {
  data: Reply | undefined;
  error: Error | null;
  dataUpdatedAt: number;
  errorUpdatedAt: number;
  /** The data answers the request before this one, and stays up until the new answer comes. */
  isPlaceholderData: boolean;
  refetch: () => unknown;
}

interface Refresh<Reply> {
  everyMs?: number | ((reply: Reply | undefined) => number | false);
  enabled?: boolean;
}

export const refreshing = <Reply>({ everyMs, enabled }: Refresh<Reply>) => ({
  enabled,
  placeholderData: keepPreviousData,
  refetchInterval({ state }: { state: { data: Reply | undefined; error: Error | null } }) {
    if (isPassing(state.error)) return RETRY_MS;
    return typeof everyMs === 'function' ? everyMs(state.data) : (everyMs ?? false);
  },
});

export function useApi<Reply>(path: string, query?: Query, refresh: Refresh<Reply> = {}): Loading<Reply> {
  const url = withQuery(path, query);
  return useQuery<Reply>({ queryKey: [path, url], queryFn: () => get(url), ...refreshing(refresh) });
}

export interface List<Item> {
  items: Item[];
  next?: string;
}

export interface Paging<Reply> extends Loading<Reply> {
  hasNextPage: boolean;
  isFetchingNextPage: boolean;
  fetchNextPage: () => unknown;
}

/** A page of a search may be empty and still have a `next`. Such pages are passed over. */
async function nextPage<Reply extends List<unknown>>(path: string, query: Query, signal: AbortSignal): Promise<Reply> {
  let page = await get<Reply>(withQuery(path, query));
  while (page.items.length === 0 && page.next) {
    signal.throwIfAborted();
    page = await get<Reply>(withQuery(path, { ...query, cursor: page.next }));
  }
  return page;
}

/** The first page's reply, with the items of every page read so far. */
export function usePages<Reply extends List<unknown>>(path: string, query: Query): Paging<Reply> {
  return useInfiniteQuery({
    queryKey: [path, withQuery(path, query), 'pages'],
    queryFn: ({ pageParam, signal }) => nextPage<Reply>(path, { ...query, cursor: pageParam }, signal),
    initialPageParam: undefined as string | undefined,
    getNextPageParam: (page) => page.next,
    select: ({ pages }) => ({ ...pages[0]!, items: pages.flatMap((page) => page.items) }),
    ...refreshing({}),
  });
}

/** A request that changes something. Everything on the page is read again before it counts as done. */
export const useChange = <Input = void, Reply = unknown>(change: (input: Input) => Promise<Reply>) =>
  useMutation({ mutationFn: change, onSuccess: () => queryClient.invalidateQueries() });
