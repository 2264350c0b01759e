import { isUtf8 } from 'node:buffer';
import iconv from 'iconv-lite';
import { nameOf, readBytes, type InputSource } from './bytes.js';

export const MAX_RECORD_BYTES = 1_000_000;
export const TOO_LONG = `the record is longer than the limit of ${MAX_RECORD_BYTES} bytes`;
const [LF, CR] = [10, 13];

export interface Line {
  /** From 1. */
  readonly number: number;
  /** Only the start, if the line is too long. */
  readonly text: string;
  readonly isTooLong: boolean;
}

/** The lines of a source, whatever its line ends. One that is not UTF-8 is Windows-1252. */
export async function* readLines(
  source: InputSource,
  onNote?: (note: string) => void,
): AsyncGenerator<Line> {
  let number = 0;
  let pieces: Uint8Array[] = [];
  let length = 0;
  let hasNotedCode = false;
  /** The run of carriage returns just read, which one line feed may close. */
  let returns = 0;

  const takeLine = (): Line => {
    const isTooLong = length > MAX_RECORD_BYTES;
    const bytes = Buffer.concat(pieces, isTooLong ? 100 : length);
    pieces = [];
    length = 0;
    number++;
    const isUnicode = isTooLong || isUtf8(bytes);
    if (!isUnicode && !hasNotedCode) {
      hasNotedCode = true;
      onNote?.(
        `${nameOf(source)}: line ${number} is not UTF-8; such lines are read as Windows-1252`,
      );
    }
    const text = isUnicode ? bytes.toString() : decodeMixed(bytes);
    // Files joined end to end have byte-order marks on later lines too. Ctrl-Z ends a DOS file.
    return { number, text: text === '\x1a' ? '' : text.replace(/^\ufeff+/, ''), isTooLong };
  };
  const keep = (piece: Uint8Array): void => {
    if (length <= MAX_RECORD_BYTES) pieces.push(piece);
    length += piece.length;
  };

  for await (const chunk of readBytes(source)) {
    let start = 0;
    for (let at = 0; at < chunk.length; at++) {
      const byte = chunk[at];
      if (byte > CR && returns === 0) continue;
      // CR CR LF, which Python's csv module writes on Windows, is one line end.
      if (returns > 0 && byte !== CR) {
        for (; returns > 1 && byte !== LF; returns--) yield takeLine();
        returns = 0;
        start = byte === LF ? at + 1 : at;
      } else if (byte === LF || (byte === CR && returns++ === 0)) {
        keep(chunk.subarray(start, at));
        yield takeLine();
        start = at + 1;
      }
    }
    if (returns === 0) keep(chunk.subarray(start));
  }
  if (length > 0) yield takeLine();
}

/** Keeps what is well-formed UTF-8, as a stray byte must not garble the rest of its line. */
function decodeMixed(bytes: Buffer): string {
  const sequence =
    /[\xc2-\xdf][\x80-\xbf]|[\xe0-\xef][\x80-\xbf]{2}|[\xf0-\xf4][\x80-\xbf]{3}|[\x80-\xff]/g;
  return bytes.toString('latin1').replace(sequence, (found) => {
    const piece = Buffer.from(found, 'latin1');
    return isUtf8(piece) ? piece.toString() : iconv.decode(piece, 'windows-1252');
  });
}
