import { costModel, type Costs } from '../chem/cost-presets.js';
import { explainMapping, summariseEdits, type Edit, type Explanation } from '../chem/edits.js';
import { ENCODINGS, type Encoding } from '../chem/encodings.js';
import { plainestMapping } from '../chem/plain-mapping.js';
import { loadToolkit, type Toolkit } from '../chem/toolkit.js';
import { closestPair, type ClosestPair } from '../distance/closest-pair.js';
import { CostTable } from '../distance/cost-table.js';
import type { CostModel } from '../distance/costs.js';
import type { PairSolver } from '../distance/pair-solver.js';
import { createSolver, solverSettings, type SolverOptions } from '../distance/solvers.js';
import { requireChoice, requireNonNegative } from '../errors.js';
import { formatTree, parseTree } from '../tree/bracket.js';
import type { Tree } from '../tree/tree.js';
import { encodeNamed } from './queries.js';

/** Options of `distance` and `treeDistance`. */
export interface DistanceOptions extends SolverOptions {
  /** Default `unit`. */
  readonly cost?: Costs;
  /** For molecules. Default `atoms`. */
  readonly encoding?: Encoding;
  /** Stops as soon as the distance is proven to be greater, with `exact: false`. */
  readonly threshold?: number;
  /** Says which atoms differ. */
  readonly explain?: boolean;
}

/** A distance, with the mapping that has this cost. */
export interface DistanceResult extends Partial<Explanation> {
  readonly distance: number;
  /** If false, the true distance lies between `lowerBound` and `distance`. */
  readonly exact: boolean;
  readonly lowerBound: number;
  /** For molecules: whether they have the same canonical isomeric SMILES. */
  readonly identical?: boolean;
  /** The two trees that are closest, in bracket notation. */
  readonly trees: readonly [string, string];
  /** The mapped nodes of those trees, numbered from 0 in the order written. */
  readonly mapping: readonly (readonly [number, number])[];
}

/**
 * The edit distance between two molecules.
 *
 * @example
 * const { distance: edits, explanation } = await distance('Oc1ccccc1', 'Nc1ccccc1', { explain: true });
 * // 1, 'O 1 → N'
 */
export async function distance(
  a: string,
  b: string,
  options: DistanceOptions = {},
): Promise<DistanceResult> {
  return new Comparer(options, options.encoding ?? 'atoms').molecules(await loadToolkit(), a, b);
}

/**
 * The edit distance between two trees in bracket notation.
 *
 * @example
 * treeDistance('{a{b}{c}}', '{a{c}{b}}').distance; // 0
 * treeDistance('{a{b}{c}}', '{a{c}{b}}', { metric: 'ted' }).distance; // 2
 */
export function treeDistance(a: string, b: string, options: DistanceOptions = {}): DistanceResult {
  return new Comparer(options).trees(a, b);
}

/** Compares any number of pairs under one set of options. Without an encoding, bare trees. */
export class Comparer {
  readonly #options: DistanceOptions;
  readonly #encoding: Encoding;
  readonly #model: CostModel;
  readonly #solver: PairSolver;
  readonly #budget: number;

  constructor(options: DistanceOptions, encoding?: Encoding) {
    this.#options = options;
    this.#encoding = requireChoice('encoding', encoding ?? 'atoms', ENCODINGS);
    this.#model = costModel(options.cost, encoding);
    const settings = solverSettings(options, this.#model);
    this.#solver = createSolver(settings);
    this.#budget = settings.budget;
    requireNonNegative('threshold', options.threshold ?? 0);
  }

  molecules(
    toolkit: Toolkit,
    a: string,
    b: string,
    threshold: number | undefined = this.#options.threshold,
  ): DistanceResult {
    const [first, second] = [a, b].map((smiles) => encodeNamed(toolkit, smiles, this.#encoding));
    const table = CostTable.forTrees(this.#model, [...first.trees, ...second.trees]);
    let pair = this.#closest(table, first.trees, second.trees, threshold);
    if (this.#options.explain && pair.exact && this.#encoding === 'atoms') {
      pair = plainestMapping(this.#solver, table, first, second, pair);
    }
    const identical = first.canonical === second.canonical;
    const result = { ...toResult(pair, first.trees, second.trees), identical };
    if (!this.#options.explain) return result;
    return { ...result, ...explainMapping(toolkit, this.#encoding, first, second, pair) };
  }

  trees(a: string, b: string): DistanceResult {
    const [x, y] = [parseTree(a), parseTree(b)];
    const pair = this.#closest(
      CostTable.forTrees(this.#model, [x, y]),
      [x],
      [y],
      this.#options.threshold,
    );
    const result = toResult(pair, [x], [y]);
    if (!this.#options.explain) return result;
    const edits = nodeEdits(x, y, pair.partner);
    return { ...result, edits, explanation: summariseEdits(edits, true) };
  }

  /** Past the threshold no mapping may have been found; a quick one then gives an upper bound. */
  #closest(
    table: CostTable,
    xs: readonly Tree[],
    ys: readonly Tree[],
    threshold?: number,
  ): ClosestPair {
    const pair = closestPair(this.#solver, table, xs, ys, this.#budget, threshold);
    if (pair.distance < Infinity) return pair;
    const quick = closestPair(this.#solver, table, xs, ys, 0);
    const lowerBound = Math.max(pair.lowerBound, quick.lowerBound);
    return { ...quick, lowerBound, exact: lowerBound === quick.distance };
  }
}

function toResult(pair: ClosestPair, xs: readonly Tree[], ys: readonly Tree[]): DistanceResult {
  return {
    distance: pair.distance,
    exact: pair.exact,
    lowerBound: pair.lowerBound,
    trees: [formatTree(xs[pair.xTree]), formatTree(ys[pair.yTree])],
    mapping: pair.partner.flatMap((other, node) => (other < 0 ? [] : [[node, other] as const])),
  };
}

/** For bare trees, whose nodes are numbered from 1 as atoms are. */
function nodeEdits(x: Tree, y: Tree, partner: readonly number[]): Edit[] {
  const changes = partner.flatMap((other, node): Edit[] => {
    const [atom, from] = [node + 1, `${x.labels[node]} ${node + 1}`];
    if (other < 0) return [{ kind: 'remove', atom, text: `remove ${from}` }];
    if (x.labels[node] === y.labels[other]) return [];
    return [{ kind: 'exchange', atom, otherAtom: other + 1, text: `${from} → ${y.labels[other]}` }];
  });
  const additions = y.labels.flatMap((label, node): Edit[] =>
    partner.includes(node)
      ? []
      : [{ kind: 'add', otherAtom: node + 1, text: `add ${label} as node ${node + 1}` }],
  );
  return [...changes, ...additions];
}
