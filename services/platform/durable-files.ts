import { open, rename, stat, writeFile } from 'node:fs/promises';
import { dirname } from 'node:path';

/** Puts a file, or the names in a folder, on disk. Windows cannot sync a folder, and has no need to. */
export async function sync(path: string): Promise<void> {
  const isFolder = (await stat(path)).isDirectory();
  if (isFolder && process.platform === 'win32') return;
  const file = await open(path, isFolder ? 'r' : 'r+');
  await file.sync().finally(() => file.close());
}

/** After a crash the file is as it was before, or whole. */
export async function writeDurably(path: string, content: string | Uint8Array): Promise<void> {
  await writeFile(`${path}.draft`, content, { flush: true });
  await rename(`${path}.draft`, path);
  await sync(dirname(path));
}
