import { crc32 } from 'node:zlib';

// Numbers in blobs are little-endian, as on every platform that runs the WebAssembly kernels.

export function toBlob(array: ArrayBufferView): Buffer {
  return Buffer.from(array.buffer, array.byteOffset, array.byteLength);
}

interface ArrayType<T> {
  new (buffer: ArrayBufferLike, offset: number, length: number): T;
  readonly BYTES_PER_ELEMENT: number;
}

export function fromBlob<T>(type: ArrayType<T>, blob: Uint8Array): T {
  const aligned = blob.byteOffset % type.BYTES_PER_ELEMENT === 0 ? blob : new Uint8Array(blob);
  const length = Math.floor(blob.length / type.BYTES_PER_ELEMENT);
  return new type(aligned.buffer, aligned.byteOffset, length);
}

/** SQLite notices damage to its own structure, but not to the contents of a blob. */
export function checksumOf(...parts: (Uint8Array | string)[]): number {
  return parts.reduce<number>((sum, part) => (part.length > 0 ? crc32(part, sum) : sum), 0);
}
