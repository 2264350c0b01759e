import { OptionError, requireChoice, requireInteger } from '../errors.js';
import { AStarSolver } from './astar.js';
import { alignConstrained } from './constrained.js';
import { unitCosts, type CostModel } from './costs.js';
import { FastSolver } from './fast-solver.js';
import { HEURISTICS, type Heuristic } from './heuristics.js';
import { alignOrdered } from './ordered.js';
import type { PairSolver } from './pair-solver.js';
import { PolynomialSolver } from './polynomial-solver.js';

export const METRICS = ['uted', 'cuted', 'ted'] as const;
export const SOLVERS = ['auto', 'astar'] as const;
export const DEFAULT_BUDGET = 200_000_000;

/** The unordered, the constrained unordered, or the ordered tree edit distance. */
export type Metric = (typeof METRICS)[number];

/** Which distance to compute, and how. */
export interface SolverOptions {
  /** Default `uted`. */
  readonly metric?: Metric;
  /** Lets a root map to any node or to none. CUTED and TED always do. */
  readonly freeRoots?: boolean;
  /** `astar` is the paper's algorithm; `auto`, the default, gives the same distances faster. */
  readonly solver?: (typeof SOLVERS)[number];
  /** For `astar`, which it implies. Default `h3`. */
  readonly heuristic?: Heuristic;
  /** The steps after which solving stops and reports bounds. Default 200 million. */
  readonly budget?: number;
}

export type SolverSettings = Required<SolverOptions>;

/** Checks the options and fills in the defaults. */
export function solverSettings(options: SolverOptions, costs: CostModel): SolverSettings {
  const metric = requireChoice('metric', options.metric ?? 'uted', METRICS);
  const heuristic = requireChoice('heuristic', options.heuristic ?? 'h3', HEURISTICS);
  const implied = options.heuristic === undefined ? 'auto' : 'astar';
  const solver = requireChoice('solver', options.solver ?? implied, SOLVERS);
  if (solver === 'astar' && metric !== 'uted') {
    throw new OptionError(`the astar solver and its heuristics compute uted only, not ${metric}`);
  }
  if (heuristic === 'yoshino' && costs !== unitCosts) {
    throw new OptionError('the yoshino heuristic needs unit costs; use h1, h2 or h3 with others');
  }
  const budget = requireInteger('budget', options.budget ?? DEFAULT_BUDGET, 0, 1e15);
  const freeRoots = metric !== 'uted' || Boolean(options.freeRoots);
  return { metric, freeRoots, solver, heuristic, budget };
}

export function createSolver({ metric, freeRoots, solver, heuristic }: SolverSettings): PairSolver {
  if (metric === 'cuted') return new PolynomialSolver(alignConstrained);
  if (metric === 'ted') return new PolynomialSolver(alignOrdered);
  return solver === 'astar' ? new AStarSolver(heuristic, freeRoots) : new FastSolver(freeRoots);
}
