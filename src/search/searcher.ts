import type { CostTable } from '../distance/cost-table.js';
import { Heuristics } from '../distance/heuristics.js';
import type { PairSolver } from '../distance/pair-solver.js';
import { createSolver, type SolverSettings } from '../distance/solvers.js';
import { keyLimit, locate, type Collection } from '../store/collection.js';
import type { PackedTree } from '../tree/packed.js';
import {
  STAGES,
  isEligible,
  noneRemoved,
  type RankRequest,
  type Ranking,
  type SearchStats,
} from './ranking.js';
import { Scanner, type ScanBound } from './scan.js';
import { Verification } from './verification.js';

/** Filter and verify over one costed collection. It knows neither SQLite nor RDKit. */
export class Searcher {
  readonly #scanner = new Scanner();
  readonly #solver: PairSolver;
  #heuristics?: Heuristics;

  constructor(
    readonly collection: Collection,
    readonly table: CostTable,
    readonly settings: SolverSettings,
  ) {
    this.#solver = createSolver(settings);
  }

  rank(request: RankRequest): Ranking {
    const started = performance.now();
    const table = this.table.covering(request.trees);
    const trees = request.trees.map((tree) => table.pack(tree));
    this.#solver.setQuery(table, trees);
    // Cached values count in the quanta of the collection's own table.
    const usable =
      table.quantum === this.table.quantum ? request : { ...request, known: undefined };
    const verification = new Verification(usable, table, this.#solver, this.settings.budget);
    if (request.withStats) verification.reached = new Uint8Array(keyLimit(this.collection));

    if (request.candidates) this.#verifyCandidates(verification, request.candidates, trees);
    else {
      this.#scanner.scan(this.collection.segments, this.table, table, trees, 'path');
      if (!this.#scanner.isTight) {
        const heuristics =
          table === this.table
            ? (this.#heuristics ??= new Heuristics(table))
            : new Heuristics(table);
        verification.useLabelBounds(heuristics, trees[0]);
      }
      this.#verifyBands(verification);
    }

    const ranking = verification.ranking();
    if (!request.withStats) return ranking;
    const ms = performance.now() - started;
    return { ...ranking, stats: { ms, ...this.#account(verification, request, table, trees) } };
  }

  #verifyCandidates(
    verification: Verification,
    keys: readonly number[],
    trees: readonly PackedTree[],
  ): void {
    for (const key of keys) {
      const { segment, rows } = locate(this.collection, key);
      for (let tree = 0; tree < trees.length; tree++) {
        for (const row of rows) verification.consider(tree, segment, row, 0);
      }
    }
  }

  /** Verifies in order of rising bound, until the bound passes the k-th distance. */
  #verifyBands(verification: Verification): void {
    const scanner = this.#scanner;
    const { segments } = this.collection;
    for (let band = scanner.firstBand; band <= scanner.lastBand; band++) {
      const bound = scanner.boundOf(band);
      if (bound > verification.list.limitFrom(0)) return;
      for (const [number, segment] of segments.entries()) {
        if (verification.hasStopped) return;
        if (bound > verification.list.limitFrom(segment.keys[0])) break;
        for (const pass of scanner.passes) {
          const rows = scanner.rows(pass, number, band);
          for (const tree of pass.trees) {
            for (let at = 0; at < rows.length; at++)
              verification.consider(tree, segment, rows[at], bound);
          }
        }
      }
    }
  }

  /**
   * The scan applies the strongest of its bounds at once. To tell what the weaker ones would
   * have removed before it, they are scanned here, after the search.
   */
  #account(
    verification: Verification,
    { eligible = {}, candidates }: RankRequest,
    table: CostTable,
    trees: readonly PackedTree[],
  ): Omit<SearchStats, 'ms'> {
    const { list, solverCalls, steps } = verification;
    const { segments } = this.collection;
    const reached = verification.reached!;
    const scanner = this.#scanner;
    const survived = new Uint8Array(reached.length);
    const bounds: ScanBound[] = candidates ? [] : ['size', 'histogram', 'path'];
    bounds.forEach((kind, level) => {
      scanner.scan(segments, this.table, table, trees, kind);
      for (let band = scanner.firstBand; band <= scanner.lastBand; band++) {
        const bound = scanner.boundOf(band);
        if (bound > list.limitFrom(0)) break;
        for (const pass of scanner.passes) {
          segments.forEach(({ keys }, number) => {
            const rows = scanner.rows(pass, number, band);
            for (let at = 0; at < rows.length; at++) {
              const key = keys[rows[at]];
              if (survived[key] === level && bound <= list.limitFrom(key)) survived[key]++;
            }
          });
        }
      }
    });

    const byStage = new Array<number>(STAGES.length + 1).fill(0);
    const stageAfter = [
      STAGES.indexOf('h1'),
      STAGES.indexOf('histogram'),
      STAGES.indexOf('path'),
      STAGES.length,
    ];
    for (const keys of candidates ? [candidates] : segments.map((segment) => segment.keys)) {
      for (let at = 0, previous = 0; at < keys.length; previous = keys[at++]) {
        const key = keys[at];
        if (key === previous || !isEligible(eligible, key)) continue;
        byStage[reached[key] > 0 ? reached[key] - 1 : stageAfter[candidates ? 3 : survived[key]]]++;
      }
    }
    const molecules = byStage.reduce((sum, count) => sum + count, 0);
    for (const { key } of list.entries()) byStage[reached[key] - 1]--;
    const removed = noneRemoved();
    STAGES.forEach((stage, index) => (removed[stage] = byStage[index]));
    return { molecules, removed, unexamined: byStage[STAGES.length], solverCalls, steps };
  }
}
