import type { Costs } from '../chem/cost-presets.js';
import { COUNTS_VERSION, structureCounts } from '../chem/descriptors.js';
import { loadToolkit, type Toolkit } from '../chem/toolkit.js';
import type { Metric } from '../distance/solvers.js';
import { requireInteger } from '../errors.js';
import type { EngineOptions, Plan, SearchEngine } from '../search/engine.js';
import { MAX_K } from '../search/ranking.js';
import { offerModel, readDefaults, readModel, resolveProperty } from '../store/properties.js';
import { LEAST_TO_CALIBRATE, calibrate, type Calibration } from './calibration.js';
import { Corrector } from './corrector.js';
import { estimateRow, findNeighbours } from './cross-validation.js';
import { loadDataset, requireRows, sampleRows, type Dataset, type Task } from './dataset.js';
import { requireMethod, type Method } from './estimate.js';
import { DEFAULT_FOLDS, assignFolds } from './folds.js';
import { Predictor } from './predictor.js';
import { applyWeights } from './ridge.js';

export const DEFAULT_K = 5;
/** More rows than these would cost time and hardly change the result. */
const MOST_TO_CALIBRATE = 2000;
const MOST_TO_FIT = 20_000;
const KEPT_PREDICTORS = 8;

export interface PredictorOptions extends EngineOptions {
  readonly property: string;
  /** Default `mean`, unless `evaluate` has saved another for the property; so too k and costs. */
  readonly method?: Method;
  /** Default 5. */
  readonly k?: number;
  /** By default it follows from the values. */
  readonly task?: Task;
  /** Is told how far the calibration is, which the first prediction after a change needs. */
  readonly onProgress?: (done: number, total: number) => void;
}

/** Part of the stored format. */
export interface SavedDefaults {
  readonly method: Method;
  readonly k: number;
  readonly cost: Costs;
  readonly metric: Metric;
  readonly freeRoots: boolean;
}

/** Makes predictors for one index, keeping what they fit in the index and in memory. */
export class Predictors {
  readonly #kept = new Map<string, { costs: Costs; predictor: Predictor }>();

  constructor(readonly engine: SearchEngine) {}

  async get(options: PredictorOptions): Promise<{ predictor: Predictor; plan: Plan }> {
    const { store } = this.engine;
    const property = resolveProperty(store, options.property);
    const saved = readDefaults<SavedDefaults>(store, property);
    const chosen = {
      ...options,
      method: options.method ?? saved?.method ?? 'mean',
      cost: options.cost ?? saved?.cost,
      metric: options.metric ?? saved?.metric,
      freeRoots: options.freeRoots ?? (options.metric === undefined ? saved?.freeRoots : undefined),
    };
    const plan = this.engine.plan(chosen);
    const k = requireInteger('k', options.k ?? saved?.k ?? DEFAULT_K, 1, MAX_K);
    const { metric, freeRoots, budget } = plan.settings;
    const name = JSON.stringify([
      COUNTS_VERSION,
      property,
      options.task,
      chosen.method,
      k,
      plan.model.key,
      metric,
      freeRoots,
      budget,
    ]);

    const revision = store.read((collection) => collection.revision);
    const kept = this.#kept.get(name);
    if (
      kept?.predictor.dataset.revision === revision &&
      (plan.model.key !== undefined || kept.costs === plan.costs)
    ) {
      return { predictor: kept.predictor, plan };
    }
    const dataset = loadDataset(store, property, options.task);
    const method = requireMethod(dataset, chosen.method);
    requireRows(dataset, k, `and k is ${k}; lower -k or ingest more`);
    // Every solver gives the same distances, so calibration takes the fast one.
    const calibrationPlan = this.engine.plan({ ...chosen, solver: 'auto', heuristic: undefined });
    const predictor = await this.#make(
      dataset,
      method,
      k,
      calibrationPlan,
      name,
      options.onProgress,
    );
    if (this.#kept.size >= KEPT_PREDICTORS) this.#kept.clear();
    this.#kept.set(name, { costs: plan.costs, predictor });
    return { predictor, plan };
  }

  async #make(
    dataset: Dataset,
    method: Method,
    k: number,
    plan: Plan,
    name: string,
    onProgress: PredictorOptions['onProgress'],
  ): Promise<Predictor> {
    const { store } = this.engine;
    const toolkit = await loadToolkit();
    const corrector = new Corrector(store, toolkit, dataset, sampleRows(dataset, MOST_TO_FIT));
    const stored = async <T extends object>(
      settings: string,
      fit: () => Promise<T> | T,
    ): Promise<T> => {
      const found = readModel<T>(store, settings, dataset.revision);
      const model = found ?? (await fit());
      if (!found) offerModel(store, settings, dataset.revision, model);
      return model;
    };

    const measure = async (): Promise<{ calibration?: Calibration }> => ({
      calibration: await crossValidate(this.engine, plan, corrector, method, k, onProgress),
    });
    const { calibration } =
      plan.model.key === undefined ? await measure() : await stored(name, measure);
    if (method !== 'adjusted') return new Predictor(dataset, method, k, calibration);
    const settings = JSON.stringify([COUNTS_VERSION, dataset.property, dataset.task]);
    const weights = new Map(await stored(settings, () => corrector.fitAll()));
    return new Predictor(dataset, method, k, calibration, linearModel(toolkit, weights));
  }
}

function linearModel(
  toolkit: Toolkit,
  weights: ReadonlyMap<string, number>,
): (smiles: string) => number {
  return (smiles) => applyWeights(weights, structureCounts(toolkit.parse(smiles).graph));
}

async function crossValidate(
  engine: SearchEngine,
  plan: Plan,
  corrector: Corrector,
  method: Method,
  k: number,
  onProgress: PredictorOptions['onProgress'],
): Promise<Calibration | undefined> {
  const { dataset } = corrector;
  if (dataset.keys.length < LEAST_TO_CALIBRATE) return undefined;
  const foldOf = assignFolds(dataset.keys.length, DEFAULT_FOLDS, 'rows');
  const trials = sampleRows(dataset, MOST_TO_CALIBRATE).map((row) => ({
    row,
    without: [foldOf[row]],
  }));
  const found = await findNeighbours(
    engine,
    { ...plan, usesCache: false },
    dataset,
    foldOf,
    trials,
    k,
    onProgress,
  );
  return calibrate(
    trials.map(({ row, without: [fold] }, at) => {
      const { target, meanDistance } = estimateRow(dataset, method, row, found[at].neighbours, () =>
        corrector.fit(`${fold}`, (other) => foldOf[other] !== fold),
      );
      return { error: target - dataset.targets[row], meanDistance };
    }),
  );
}
