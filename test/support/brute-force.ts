// The definitions, with nothing clever: try every mapping.

function isAncestor(tree, a, b) {
  for (let node = tree.parent[b]; node >= 0; node = tree.parent[node]) if (node === a) return true;
  return false;
}

function isUnderMeeting(tree, a, b, c) {
  let meeting = a;
  while (meeting !== b && !isAncestor(tree, meeting, b)) meeting = tree.parent[meeting];
  return isAncestor(tree, meeting, c);
}

/** Whether the pair (i, j) may join the pairs. */
function fits(x, y, pairs, i, j, metric) {
  for (const [k, l] of pairs) {
    if (l === j || isAncestor(x, i, k) !== isAncestor(y, j, l)) return false;
    if (isAncestor(x, k, i) !== isAncestor(y, l, j)) return false;
    if (metric === 'ted' && k < i !== l < j) return false;
  }
  if (metric !== 'cuted') return true;
  const agree = (a, b, c) =>
    isUnderMeeting(x, a[0], b[0], c[0]) === isUnderMeeting(y, a[1], b[1], c[1]);
  return pairs.every((a) => pairs.every((b) => agree(a, b, [i, j]) && agree(a, [i, j], b)));
}

export function mappingCost(x, y, pairs, cost) {
  let total = 0;
  for (const [i, j] of pairs) total += cost(x.labels[i], y.labels[j]);
  x.labels.forEach((label, i) => (total += pairs.some(([k]) => k === i) ? 0 : cost(label, null)));
  y.labels.forEach((label, j) => (total += pairs.some(([, l]) => l === j) ? 0 : cost(null, label)));
  return total;
}

export const pairsOf = (partner) => partner.flatMap((j, i) => (j < 0 ? [] : [[i, j]]));

export function isValidMapping(x, y, pairs, { metric = 'uted', freeRoots = false }) {
  const rooted = metric === 'uted' && !freeRoots;
  if (rooted && !pairs.some(([i, j]) => i === 0 && j === 0)) return false;
  return pairs.every(
    ([i, j], at) => j < y.labels.length && fits(x, y, pairs.slice(0, at), i, j, metric),
  );
}

export function bruteForce(x, y, cost, { metric = 'uted', freeRoots = false } = {}) {
  const extend = (pairs, i) => {
    if (i === x.labels.length) return mappingCost(x, y, pairs, cost);
    let best = extend(pairs, i + 1);
    for (let j = 0; j < y.labels.length; j++) {
      if (fits(x, y, pairs, i, j, metric)) best = Math.min(best, extend([...pairs, [i, j]], i + 1));
    }
    return best;
  };
  return metric === 'uted' && !freeRoots ? extend([[0, 0]], 1) : extend([], 0);
}
