import { existsSync, readFileSync } from 'node:fs';
import { resolve } from 'node:path';
import { gunzipSync } from 'node:zlib';

const folder = resolve(import.meta.dirname, '../../../shared');

/** Tests that need the reference data skip without it. */
export const hasShared = existsSync(resolve(folder, 'golden'));

export const sharedFile = (path) => resolve(folder, path);

export function sharedLines(path) {
  const bytes = readFileSync(sharedFile(path));
  return (path.endsWith('.gz') ? gunzipSync(bytes) : bytes).toString().trimEnd().split('\n');
}

export const sharedJson = (path) => sharedLines(path).map((line) => JSON.parse(line));
