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

/**
 * Fills a node's record (see trees.ts) from the counts and heights of its children and of its
 * later siblings. The node counts in the lanes of its groups that stand for its height there.
 */
export function countNode(
  record: usize,
  children: usize,
  siblings: usize,
  membership: usize,
  laneHeights: usize,
  bytes: usize,
): void {
  if (ASC_FEATURE_SIMD) {
    for (let at: usize = 0; at < bytes; at += 16) {
      const member = v128.load(membership + at);
      const height = i16x8.add(v128.load(children + bytes + at), member);
      const own = v128.and(member, i16x8.eq(height, v128.load(laneHeights + at)));
      const count = i16x8.add(v128.load(children + at), own);
      v128.store(record + at, count);
      v128.store(record + bytes + at, i16x8.add(count, v128.load(siblings + at)));
      v128.store(record + 2 * bytes + at, i16x8.max_s(height, v128.load(siblings + bytes + at)));
    }
  } else {
    for (let at: usize = 0; at < bytes; at += 2) {
      const member = i32(load<i16>(membership + at));
      const height = member + load<i16>(children + bytes + at);
      const count =
        (member & i32(height == load<i16>(laneHeights + at))) + load<i16>(children + at);
      store<i16>(record + at, count);
      store<i16>(record + bytes + at, count + load<i16>(siblings + at));
      store<i16>(record + 2 * bytes + at, max<i32>(height, load<i16>(siblings + bytes + at)));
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
