import { navigate, useSearch } from 'wouter/use-browser-location';

export type QueryChanges = Record<string, string | undefined>;

/** The present address with these parameters changed; an empty one is removed. */
export function hrefWith(changes: QueryChanges, path = location.pathname): string {
  const query = new URLSearchParams(location.search);
  for (const [name, value] of Object.entries(changes)) {
    if (value) query.set(name, value);
    else query.delete(name);
  }
  return query.size > 0 ? `${path}?${query}` : path;
}

export const changeQuery = (changes: QueryChanges, options?: { replace: boolean }): void =>
  navigate(hrefWith(changes), options);

export const useParameter = (name: string): string | undefined =>
  new URLSearchParams(useSearch()).get(name) || undefined;

/** A parameter that is one of a few words. Anything else reads as the fallback. */
export function useOption<Option extends string>(
  name: string,
  options: readonly Option[],
  fallback: Option,
): [Option, (option: Option) => void] {
  const given = useParameter(name);
  return [
    options.find((option) => option === given) ?? fallback,
    (option) => changeQuery({ [name]: option === fallback ? undefined : option }, { replace: true }),
  ];
}
