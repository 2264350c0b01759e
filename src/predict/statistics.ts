export function sum(values: readonly number[]): number {
  return values.reduce((total, value) => total + value, 0);
}

export function mean(values: readonly number[]): number {
  return sum(values) / values.length;
}

export function rootMeanSquare(values: readonly number[]): number {
  return Math.sqrt(mean(values.map((value) => value * value)));
}

/** Of the values themselves, with no correction for sampling. */
export function deviation(values: readonly number[]): number {
  const centre = mean(values);
  return rootMeanSquare(values.map((value) => value - centre));
}

/** The least value that at least this share of the values do not exceed. */
export function quantile(values: readonly number[], share: number): number {
  const rank = Math.ceil(share * values.length - 1e-9);
  return Float64Array.from(values).sort()[Math.min(values.length, Math.max(1, rank)) - 1];
}

/** The chance that a positive scores above a negative, a tie counting half. */
export function areaUnderRoc(scores: readonly number[], isPositive: readonly boolean[]): number {
  const order = [...scores.keys()].sort((a, b) => scores[a] - scores[b]);
  let negativesBelow = 0;
  let wins = 0;
  for (let start = 0, end = 0; start < order.length; start = end) {
    let positives = 0;
    // Sums of equal weights may differ in their last digit.
    for (; end < order.length && scores[order[end]] - scores[order[start]] < 1e-12; end++) {
      positives += Number(isPositive[order[end]]);
    }
    const negatives = end - start - positives;
    wins += positives * (negativesBelow + negatives / 2);
    negativesBelow += negatives;
  }
  return wins / (negativesBelow * (order.length - negativesBelow));
}
