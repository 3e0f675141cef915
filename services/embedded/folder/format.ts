import { accessSync, constants, existsSync, mkdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { FreshetError, messageOf } from '../../../schema/errors.js';
import { writeDurably } from '../../platform/durable-files.js';

export const FORMAT = 2;
export const MANIFEST_FILE = 'store.json';
/** Present while a restore is under way, and after one that was cut short. */
export const RESTORING_FILE = 'restoring';

/** Makes the folder if need be, and refuses one that this version cannot use. */
export function prepareFolder(folder: string): void {
  makeWritable(folder);
  if (existsSync(join(folder, RESTORING_FILE))) {
    throw new FreshetError(`a restore into ${folder} was cut short: run "freshet restore" again`);
  }
  if (hasManifest(folder)) readFormat(folder);
}

export function makeWritable(folder: string): void {
  try {
    mkdirSync(folder, { recursive: true });
    accessSync(folder, constants.W_OK);
  } catch (error) {
    throw new FreshetError(`cannot write to the folder ${folder}: ${messageOf(error)}`);
  }
}

export const hasManifest = (folder: string): boolean => existsSync(join(folder, MANIFEST_FILE));

export const writeManifest = (folder: string, format = FORMAT): Promise<void> =>
  writeDurably(join(folder, MANIFEST_FILE), `${JSON.stringify({ format })}\n`);

/** Refuses a format that this version cannot migrate. */
export function readFormat(folder: string): number {
  const { format } = readJson<{ format: number }>(folder, MANIFEST_FILE);
  if (format === 1 || format === FORMAT) return format;
  throw new FreshetError(
    `the store in ${folder} has format ${String(format)}, and this Freshet reads format ${FORMAT}: use a newer Freshet`,
  );
}

export function readJson<Content>(folder: string, file: string): Content {
  try {
    return JSON.parse(readFileSync(join(folder, file), 'utf8')) as Content;
  } catch (error) {
    throw new FreshetError(`${folder} is not a Freshet store: cannot read ${file}: ${messageOf(error)}`);
  }
}
