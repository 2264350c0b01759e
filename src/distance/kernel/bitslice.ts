// Arithmetic on one number per row, held as one bitmap ("plane") per binary digit. Lengths are
// multiples of 16 bytes. The scalar branches serve `npm run bench:kernel`.

export { allocate, mark, release } from './memory';

/** Adds bitmaps `a` and `b` to the plane `sum`, and leaves the carry in `a`. */
export function fullAdd(sum: usize, a: usize, b: usize, bytes: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const first = v128.load(a + at);
      const before = v128.load(sum + at);
      const differ = v128.xor(first, v128.load(b + at));
      v128.store(sum + at, v128.xor(before, differ));
      v128.store(a + at, v128.bitselect(before, first, differ));
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 4) {
      const first = load<u32>(a + at);
      const before = load<u32>(sum + at);
      const differ = first ^ load<u32>(b + at);
      store<u32>(sum + at, before ^ differ);
      store<u32>(a + at, (before & differ) | (first & ~differ));
    }
  }
}

/**
 * Writes to `rows` the rows whose number, shifted right by `firstPlane`, equals `value`, and
 * returns how many there are. The planes lie end to end, lowest digit first.
 */
export function findRows(
  planes: usize,
  firstPlane: i32,
  planeCount: i32,
  bytes: usize,
  value: i32,
  rows: usize,
): i32 {
  let next = rows;
  const first = planes + usize(firstPlane) * bytes;
  const digits = planeCount - firstPlane;
  for (let at: usize = 0; at < bytes; at += 16) {
    let low: u64 = ~0;
    let high: u64 = ~0;
    for (let digit = digits - 1; digit >= 0 && (low | high) != 0; digit--) {
      const flip = u64(i64((value >> digit) & 1) - 1);
      low &= load<u64>(first + usize(digit) * bytes + at) ^ flip;
      high &= load<u64>(first + usize(digit) * bytes + at, 8) ^ flip;
    }
    for (; low != 0; low &= low - 1, next += 4) store<i32>(next, i32(at << 3) + i32(ctz(low)));
    for (; high != 0; high &= high - 1, next += 4) {
      store<i32>(next, i32(at << 3) + 64 + i32(ctz(high)));
    }
  }
  return i32((next - rows) >> 2);
}

/** The greatest number of any row, shifted right by `firstPlane`. Needs two spare planes. */
export function greatest(
  planes: usize,
  firstPlane: i32,
  planeCount: i32,
  bytes: usize,
  spare: usize,
): i32 {
  let leaders = spare;
  let narrowed = spare + bytes;
  memory.fill(leaders, 0xff, bytes);
  let value = 0;
  for (let digit = planeCount - 1; digit >= firstPlane; digit--) {
    const plane = planes + usize(digit) * bytes;
    let any: u64 = 0;
    for (let at: usize = 0; at < bytes; at += 8) {
      const word = load<u64>(leaders + at) & load<u64>(plane + at);
      store<u64>(narrowed + at, word);
      any |= word;
    }
    value <<= 1;
    if (any == 0) continue;
    value |= 1;
    const former = leaders;
    leaders = narrowed;
    narrowed = former;
  }
  return value;
}
