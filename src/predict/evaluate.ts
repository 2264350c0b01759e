import type { Costs } from '../chem/cost-presets.js';
import { morganBits, scaffoldKey } from '../chem/descriptors.js';
import { loadToolkit } from '../chem/toolkit.js';
import { OptionError, requireChoice, requireInteger } from '../errors.js';
import type { PropertyValue } from '../formats/values.js';
import type { EngineOptions, SearchEngine } from '../search/engine.js';
import { MAX_K } from '../search/ranking.js';
import { saveDefaults } from '../store/properties.js';
import type { StoredMolecule } from '../store/store.js';
import { tanimotoNeighbours } from './baseline.js';
import { Corrector } from './corrector.js';
import { loadDataset, requireRows, valueOf, type Dataset, type Task } from './dataset.js';
import { estimate, methodsFor, requireMethod, type Method } from './estimate.js';
import { DEFAULT_FOLDS, SPLITS, assignFolds, type Split } from './folds.js';
import { NestedValidation, type HeldOutEstimate } from './nested.js';
import { probabilitiesByClass } from './predictor.js';
import { DEFAULT_K, type SavedDefaults } from './predictors.js';
import { loss, score, type Scores } from './scores.js';
import { mean } from './statistics.js';

/** Options of `MoleculeIndex.evaluate`. Every method, k and cost model given is tried. */
export interface EvaluateOptions extends Omit<EngineOptions, 'cost'> {
  readonly property: string;
  /** By default all are compared. */
  readonly method?: Method;
  /** Default 5. */
  readonly k?: number | readonly number[];
  /** Default `unit`. */
  readonly cost?: Costs | readonly Costs[];
  /** Default 15. */
  readonly folds?: number;
  /** Default `rows`, or `shuffle` when there is a seed. */
  readonly split?: Split;
  readonly seed?: number;
  /** By default it follows from the values. */
  readonly task?: Task;
  /** Keeps the best method, k, costs and metric as the property's defaults for `predict`. */
  readonly save?: boolean;
  readonly onProgress?: (done: number, total: number) => void;
}

/** A molecule as predicted from the other folds. */
export interface HeldOutPrediction {
  readonly id: string;
  readonly smiles: string;
  /** From 1. */
  readonly fold: number;
  readonly measured: PropertyValue;
  readonly prediction: PropertyValue;
  readonly interval?: readonly [number, number];
  readonly probabilities?: Readonly<Record<string, number>>;
  readonly exact: boolean;
}

/** The scores of one method with one k and cost model. */
export interface MethodResult extends Scores {
  readonly method: Method;
  readonly k: number;
  /** A preset's name, or `custom`. */
  readonly cost: string;
  /** The share of measured values inside their 90% intervals. */
  readonly coverage?: number;
  /** Whether every list of neighbours was proven. */
  readonly exact: boolean;
  /** The plain mean or vote of the k nearest by Morgan fingerprint, on the same folds. */
  readonly baseline: Scores;
  readonly predictions: readonly HeldOutPrediction[];
}

/** The outcome of a cross-validation. */
export interface Evaluation {
  readonly property: string;
  readonly task: Task;
  readonly molecules: number;
  readonly folds: number;
  readonly split: Split;
  /** Molecules whose structure is also in another fold. */
  readonly straddling: number;
  readonly notes: readonly string[];
  readonly results: readonly MethodResult[];
  /** The one of `results` with the least RMSE or the greatest AUC. */
  readonly best: MethodResult;
}

export async function evaluate(
  engine: SearchEngine,
  options: EvaluateOptions,
): Promise<Evaluation> {
  const { store } = engine;
  const ks = [options.k ?? DEFAULT_K].flat().map((k) => requireInteger('k', k, 1, MAX_K));
  const plans = ([options.cost ?? 'unit'].flat() as Costs[]).map((cost) =>
    engine.plan({ ...options, cost }),
  );
  if (ks.length === 0 || plans.length === 0)
    throw new OptionError('k and cost may not be empty lists');
  if (options.save && plans.some(({ model }) => model.key === undefined)) {
    throw new OptionError('costs given as a function cannot be saved; give them as a sheet');
  }
  const folds = requireInteger('folds', options.folds ?? DEFAULT_FOLDS, 2, 10_000);
  const split = requireChoice(
    'split',
    options.split ?? (options.seed === undefined ? 'rows' : 'shuffle'),
    SPLITS,
  );
  const seed = requireInteger('seed', options.seed ?? 0, 0, 2 ** 32 - 1);
  const dataset = loadDataset(store, options.property, options.task);
  const methods =
    options.method === undefined ? methodsFor(dataset) : [requireMethod(dataset, options.method)];
  requireRows(dataset, folds, `which is fewer than the ${folds} folds; lower --folds`);

  const toolkit = await loadToolkit();
  const molecules = store.read(() => dataset.keys.map((key) => store.molecule(key)));
  const foldOf = assignFolds(molecules.length, folds, split, seed, (row) =>
    scaffoldKey(toolkit.parse(molecules[row].smiles).graph),
  );
  const mostK = Math.max(...ks);
  const sizes = new Array<number>(folds).fill(0);
  for (const fold of foldOf) sizes[fold]++;
  requireRows(
    dataset,
    Math.max(...sizes) + mostK,
    `which leaves some fold fewer than k = ${mostK} to learn from; lower -k`,
  );

  const similar = tanimotoNeighbours(
    molecules.map(({ smiles }) => morganBits(toolkit, smiles)),
    foldOf,
    mostK,
  );
  const corrector = new Corrector(store, toolkit, dataset, [...molecules.keys()]);
  const tried: { result: MethodResult; defaults: SavedDefaults }[] = [];
  for (const plan of plans) {
    const validation = await NestedValidation.prepare(
      engine,
      plan,
      corrector,
      foldOf,
      mostK,
      options.onProgress,
    );
    const { metric, freeRoots } = plan.settings;
    for (const k of ks) {
      const baseline = score(
        dataset,
        foldOf,
        similar.map((near) => estimate(dataset, 'mean', near.slice(0, k))),
      );
      for (const method of methods) {
        const cost = typeof plan.costs === 'string' ? plan.costs : 'custom';
        const outcome = summarise(dataset, molecules, foldOf, validation.estimates(method, k));
        tried.push({
          result: { method, k, cost, ...outcome, baseline },
          defaults: { method, k, cost: plan.costs, metric, freeRoots },
        });
      }
    }
  }

  const best = tried.reduce((a, b) => (loss(b.result) < loss(a.result) ? b : a));
  if (options.save) saveDefaults(store, dataset.property, best.defaults);
  const results = tried.map(({ result }) => result);
  const straddling = countStraddling(molecules, foldOf);
  const { property, task } = dataset;
  const notes = notesOn(dataset, straddling, results);
  return {
    property,
    task,
    molecules: molecules.length,
    folds,
    split,
    straddling,
    notes,
    results,
    best: best.result,
  };
}

function summarise(
  dataset: Dataset,
  molecules: readonly StoredMolecule[],
  foldOf: readonly number[],
  estimates: readonly HeldOutEstimate[],
): Omit<MethodResult, 'method' | 'k' | 'cost' | 'baseline'> {
  const { targets } = dataset;
  const covered = estimates.flatMap(({ interval }, row) =>
    interval ? Number(interval[0] <= targets[row] && targets[row] <= interval[1]) : [],
  );
  return {
    ...score(dataset, foldOf, estimates),
    coverage: covered.length > 0 ? mean(covered) : undefined,
    exact: estimates.every(({ exact }) => exact),
    predictions: estimates.map((held, row) => ({
      id: molecules[row].id,
      smiles: molecules[row].smiles,
      fold: foldOf[row] + 1,
      measured: valueOf(dataset, targets[row]),
      prediction: valueOf(dataset, held.target),
      interval: held.interval,
      probabilities: probabilitiesByClass(dataset, held),
      exact: held.exact,
    })),
  };
}

function countStraddling(molecules: readonly StoredMolecule[], foldOf: readonly number[]): number {
  const foldsOf = new Map<string, Set<number>>();
  molecules.forEach(({ canonical }, row) =>
    foldsOf.set(canonical, (foldsOf.get(canonical) ?? new Set<number>()).add(foldOf[row])),
  );
  return molecules.filter(({ canonical }) => foldsOf.get(canonical)!.size > 1).length;
}

function notesOn(
  { skipped }: Dataset,
  straddling: number,
  results: readonly MethodResult[],
): string[] {
  const unproven = Math.max(
    ...results.map(({ predictions }) => predictions.filter(({ exact }) => !exact).length),
  );
  const notes: [number, string][] = [
    [
      straddling,
      'molecules have an identical structure in another fold, which flatters every method',
    ],
    [skipped, 'values are text in a numeric property and were left out'],
    [unproven, 'lists of neighbours are not proven, as the budget ran out'],
  ];
  return notes.filter(([count]) => count > 0).map(([count, text]) => `${count} ${text}`);
}
