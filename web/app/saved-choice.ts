import { useSyncExternalStore } from 'react';

export interface SavedChoice<Value> {
  get: () => Value;
  set: (value: Value) => void;
  subscribe: (listener: () => void) => () => void;
}

/** A value kept in this browser. Where storage is blocked, it lasts as long as the page. */
export function savedChoice<Value extends string>(
  name: string,
  choose: (saved: string | null) => Value,
): SavedChoice<Value> {
  const key = `freshet.pages.${name}`;
  const listeners = new Set<() => void>();
  let current = choose(withStorage((storage) => storage.getItem(key)));
  return {
    get: () => current,
    set(value) {
      current = value;
      withStorage((storage) => storage.setItem(key, value));
      for (const listener of listeners) listener();
    },
    subscribe(listener) {
      listeners.add(listener);
      return () => listeners.delete(listener);
    },
  };
}

function withStorage<Result>(act: (storage: Storage) => Result): Result | null {
  try {
    return act(localStorage);
  } catch {
    return null;
  }
}

export const useChoice = <Value>(choice: SavedChoice<Value>): Value =>
  useSyncExternalStore(choice.subscribe, choice.get);
