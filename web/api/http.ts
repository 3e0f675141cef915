import { t } from '../i18n/translate.js';

export type Query = Record<string, string | number | boolean | readonly string[] | undefined>;

export class ApiError extends Error {
  /** 0 when no answer came. */
  readonly status: number;
  /** A word for the cause, where the route gives one. */
  readonly reason: string | undefined;

  constructor(status: number, message: string, reason?: string) {
    super(message);
    this.status = status;
    this.reason = reason;
  }
}

/** Whether asking again, unchanged, may work. */
export const isPassing = (error: unknown): boolean =>
  error instanceof ApiError && (error.status === 0 || error.status === 429 || error.status >= 500);

export const needsSignIn = (error: unknown): boolean => error instanceof ApiError && error.status === 401;

/** A tag for paths that hold ids: route`/v1/users/${id}`. */
export const route = (parts: TemplateStringsArray, ...ids: string[]): string =>
  String.raw(parts, ...ids.map(encodeURIComponent));

export function withQuery(path: string, query: Query = {}): string {
  const pairs = Object.entries(query).flatMap(([name, given]) =>
    [given ?? []].flat().map((value) => [name, String(value)]),
  );
  return pairs.length > 0 ? `${path}?${new URLSearchParams(pairs)}` : path;
}

/** Resolves only with a successful response. */
export async function request(url: string, init: RequestInit): Promise<Response> {
  const response = await fetch(url, init).catch(() => {
    throw new ApiError(0, t('Freshet is not answering.'));
  });
  if (response.ok) return response;
  const problem: { detail?: string; reason?: string } = await response.json().catch(() => ({}));
  throw new ApiError(response.status, problem.detail ?? `HTTP ${response.status}`, problem.reason);
}

const READ_TIMEOUT_MS = 20_000;

export async function get<Reply>(url: string): Promise<Reply> {
  return (await request(url, { signal: AbortSignal.timeout(READ_TIMEOUT_MS) })).json();
}

export async function send<Reply = void>(method: string, url: string, body?: unknown): Promise<Reply> {
  const content =
    body === undefined ? {} : { body: JSON.stringify(body), headers: { 'content-type': 'application/json' } };
  const text = await (await request(url, { method, ...content })).text();
  return text ? JSON.parse(text) : (undefined as Reply);
}
