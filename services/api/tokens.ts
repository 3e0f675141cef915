/** What every module may inject. */
export const STORES = Symbol('stores');
export const CONFIG = Symbol('config');
