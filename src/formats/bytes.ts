// From a file or stream to its bytes as UTF-8 or a single-byte code: unzipped, and without a mark.

import { accessSync, constants, createReadStream, statSync } from 'node:fs';
import { Readable, pipeline } from 'node:stream';
import { createGunzip } from 'node:zlib';
import { InputError, MoltreeError, codeOf, messageOf } from '../errors.js';
import { peek } from '../streams.js';

/** A path, `-` for standard input, or a named stream of bytes. */
export type InputSource =
  string | { readonly name: string; readonly stream: AsyncIterable<Uint8Array> };

export function nameOf(source: InputSource): string {
  return source === '-' ? 'standard input' : typeof source === 'string' ? source : source.name;
}

const OTHER_FORMATS: [start: string, advice: string][] = [
  ['504b0304', 'a zip archive or an Excel workbook; unpack it, or save it as CSV'],
  ['d0cf11e0', 'an Excel workbook; save it as CSV'],
  ['425a68', 'compressed with bzip2; unpack it, or use gzip'],
  ['fd377a58', 'compressed with xz; unpack it, or use gzip'],
  ['28b52ffd', 'compressed with zstd; unpack it, or use gzip'],
  ['fffe0000', 'UTF-32; save it as UTF-8'],
  ['0000feff', 'UTF-32; save it as UTF-8'],
];

export async function* readBytes(source: InputSource): AsyncGenerator<Uint8Array> {
  const name = nameOf(source);
  try {
    const stream =
      source === '-'
        ? process.stdin
        : typeof source === 'string'
          ? createReadStream(source)
          : source.stream;
    let { start, all } = await lookAtStart(stream);
    if (start[0] === 0x1f && start[1] === 0x8b) {
      ({ start, all } = await lookAtStart(pipeline(Readable.from(all), createGunzip(), () => {})));
    }
    const hex = start.toString('hex', 0, 4);
    const other = OTHER_FORMATS.find(([magic]) => hex.startsWith(magic));
    if (other) throw new InputError(`${name} is ${other[1]}`);
    const utf16 = utf16Order(start);
    if (!utf16 && start.includes(0)) throw new InputError(`${name} is not a text file`);
    yield* utf16 ? recode(all, utf16) : all;
  } catch (error) {
    throw error instanceof MoltreeError
      ? error
      : new InputError(`cannot read ${name}: ${reasonOf(error)}`);
  }
}

async function lookAtStart(
  chunks: AsyncIterable<Uint8Array>,
): Promise<{ start: Buffer; all: AsyncIterable<Uint8Array> }> {
  const { head, all } = await peek(chunks, (seen) => Buffer.concat(seen).length >= 32);
  return { start: Buffer.concat(head).subarray(0, 32), all };
}

/** By its mark, or by the zero bytes that ASCII has in it. */
function utf16Order(start: Buffer): 'utf-16le' | 'utf-16be' | undefined {
  const zerosAt = (parity: number): number =>
    start.filter((byte, at) => byte === 0 && at % 2 === parity).length;
  const [even, odd] = [zerosAt(0), zerosAt(1)];
  if ((start[0] === 0xff && start[1] === 0xfe) || (even === 0 && odd > start.length / 3))
    return 'utf-16le';
  if ((start[0] === 0xfe && start[1] === 0xff) || (odd === 0 && even > start.length / 3))
    return 'utf-16be';
  return undefined;
}

async function* recode(
  chunks: AsyncIterable<Uint8Array>,
  encoding: string,
): AsyncGenerator<Uint8Array> {
  const decoder = new TextDecoder(encoding, { fatal: true });
  for await (const chunk of chunks) yield Buffer.from(decoder.decode(chunk, { stream: true }));
  yield Buffer.from(decoder.decode());
}

function reasonOf(error: unknown): string {
  const code = codeOf(error);
  if (code === 'ENOENT') return 'no such file';
  if (code === 'EISDIR') return 'it is a folder';
  if (code === 'EACCES') return 'permission denied';
  if (code === 'Z_BUF_ERROR') return 'the gzip data is truncated (unexpected end of file)';
  if (code.startsWith('Z_')) return `the gzip data is damaged (${messageOf(error)})`;
  if (code === 'ERR_ENCODING_INVALID_ENCODED_DATA')
    return 'its UTF-16 text is damaged or cut short';
  return messageOf(error);
}

/** Fails as reading would, but before any work is done. */
export function requireReadable(path: string): void {
  if (path === '-') return;
  try {
    accessSync(path, constants.R_OK);
  } catch (error) {
    throw new InputError(`cannot read ${path}: ${reasonOf(error)}`);
  }
  if (statSync(path).isDirectory()) throw new InputError(`cannot read ${path}: it is a folder`);
}
