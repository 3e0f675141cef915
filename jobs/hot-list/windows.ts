import type { HotWindow } from '../../schema/config/jobs.js';
import { paneKey } from './tables.js';

/** The end of the window for an instant: the first multiple of the slide after it. */
export const windowEnd = ({ slideMs }: HotWindow, at: number): number => (Math.floor(at / slideMs) + 1) * slideMs;

/** The keys of the panes that make up `[end - size, end)`, oldest first. */
export function paneKeys({ sizeMs, slideMs }: HotWindow, end: number): string[] {
  return Array.from({ length: sizeMs / slideMs }, (_, i) => paneKey(slideMs, end - sizeMs + i * slideMs));
}
