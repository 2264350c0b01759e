// A bump allocator. Each WebAssembly instance belongs to one solver object, so the
// module-level state of the kernel is that object's scratch space.

let top: usize = (__heap_base + 15) & ~15;
let capacity: usize = 0;

/** Returns `bytes` of uninitialised memory, aligned for vector loads. */
export function allocate(bytes: usize): usize {
  const start = top;
  top += (bytes + 15) & ~15;
  if (top > capacity) grow();
  return start;
}

function grow(): void {
  const missing = i32((top >> 16) + 1) - memory.size();
  if (missing > 0 && memory.grow(missing + 16) < 0) unreachable();
  capacity = usize(memory.size()) << 16;
}

/** The address that the next allocation gets. */
export function mark(): usize {
  return top;
}

/** Frees everything allocated since `mark()` returned `address`. */
export function release(address: usize): void {
  top = address;
}

export function getInt(array: usize, index: i32): i32 {
  return load<i32>(array + (usize(index) << 2));
}

export function setInt(array: usize, index: i32, value: i32): void {
  store<i32>(array + (usize(index) << 2), value);
}

export function getReal(array: usize, index: i32): f64 {
  return load<f64>(array + (usize(index) << 3));
}

export function setReal(array: usize, index: i32, value: f64): void {
  store<f64>(array + (usize(index) << 3), value);
}

/** `max` without the NaN handling that makes the built-in slow. */
export function larger(a: f64, b: f64): f64 {
  return a > b ? a : b;
}
