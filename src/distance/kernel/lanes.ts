// Arithmetic on arrays of 16-bit counts whose length in bytes is a non-zero multiple of 16.
// The scalar branches exist so that `npm run bench:kernel` can measure what SIMD gains.

export function clear(target: usize, bytes: usize): void {
  for (let at: usize = 0; at < bytes; at += 16) {
    store<u64>(target + at, 0);
    store<u64>(target + at, 0, 8);
  }
}

export function add(target: usize, a: usize, b: usize, bytes: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(target + at, i16x8.add(v128.load(a + at), v128.load(b + at)));
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 2) {
      store<i16>(target + at, load<i16>(a + at) + load<i16>(b + at));
    }
  }
}

export function subtract(target: usize, a: usize, b: usize, bytes: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(target + at, i16x8.sub(v128.load(a + at), v128.load(b + at)));
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 2) {
      store<i16>(target + at, load<i16>(a + at) - load<i16>(b + at));
    }
  }
}

export function maximum(target: usize, a: usize, b: usize, bytes: usize): void {
  if (ASC_FEATURE_SIMD) {
    for (let at: usize = 0; at < bytes; at += 16) {
      v128.store(target + at, i16x8.max_s(v128.load(a + at), v128.load(b + at)));
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 2) {
      store<i16>(target + at, max<i32>(load<i16>(a + at), load<i16>(b + at)));
    }
  }
}

/** The sum over all lanes of weight × min(a, b). */
export function weightedOverlap(a: usize, b: usize, weights: usize, bytes: usize): i32 {
  if (ASC_FEATURE_SIMD) {
    let sums = i32x4.splat(0);
    for (let at: usize = 0; at < bytes; at += 16) {
      const shared = i16x8.min_s(v128.load(a + at), v128.load(b + at));
      sums = i32x4.add(sums, i32x4.dot_i16x8_s(shared, v128.load(weights + at)));
    }
    sums = i32x4.add(sums, v128.shuffle<i32>(sums, sums, 2, 3, 0, 1));
    return i32x4.extract_lane(sums, 0) + i32x4.extract_lane(sums, 1);
  }
  let sum = 0;
  for (let at: usize = 0; at < bytes; at += 2) {
    sum += min<i32>(load<i16>(a + at), load<i16>(b + at)) * load<i16>(weights + at);
  }
  return sum;
}
