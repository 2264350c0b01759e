import type { Evaluation } from '../src/index.js';
import { figure, median, printRow, printTarget, timed } from './measure.js';
import { usingIndex, type Workbench } from './workbench.js';

const SETS = [
  { name: 'alkanes', file: 'alkanes.csv', property: 'boiling_point_c', rmse: 4.0 },
  { name: 'FreeSolv', file: 'SAMPL.csv', property: 'expt', rmse: 1.17 },
  {
    name: 'ESOL',
    file: 'delaney-processed.csv',
    property: 'measured log solubility in mols per litre',
    rmse: 0.75,
  },
  { name: 'Lipophilicity', file: 'Lipophilicity.csv', property: 'exp', rmse: 0.74 },
  { name: 'BACE', file: 'bace.csv', property: 'pIC50', rmse: 0.72 },
  { name: 'BBBP', file: 'BBBP.csv', property: 'p_np' },
];
const LARGE = 1000;

function evaluate(
  bench: Workbench,
  { name, file, property }: (typeof SETS)[number],
  options: object = {},
): Promise<Evaluation> {
  return usingIndex(bench.index(name, [bench.dataFile(file)]), (index) =>
    index.evaluate({ property, threads: 1, cache: false, ...options }),
  );
}

export async function prediction(bench: Workbench): Promise<void> {
  for (const set of SETS) {
    const { ms, result } = await timed(() => evaluate(bench, set));
    const { best, results, molecules } = result;
    if (set.rmse === undefined) {
      const measured = `${best.method} ${figure(best.auc!)} against ${figure(best.baseline.auc!)}`;
      printTarget(
        `${set.name}, best AUC less the baseline's`,
        measured,
        best.auc! - best.baseline.auc!,
        { atLeast: -0.02 },
      );
      continue;
    }
    printTarget(`${set.name}, best RMSE`, best.method, best.rmse!, { atMost: set.rmse });
    if (molecules < LARGE) continue;
    const shares = results.map(({ coverage }) => 100 * coverage!);
    const farthest = Math.max(...shares.map((share) => Math.abs(share - 90)));
    printTarget(
      `${set.name}, interval coverage, points from 90%`,
      shares.map(figure).join(', '),
      farthest,
      { atMost: 3 },
    );
    if (set.name !== 'Lipophilicity') continue;
    const baseline = median(await bench.baseline());
    printTarget('evaluating it, in Tanimoto queries', `${figure(ms / 1000)} s`, ms / baseline, {
      atMost: 4200,
    });
  }
}

/** The whole table of docs/prediction.md. */
export async function methods(bench: Workbench): Promise<void> {
  printRow(
    [
      'set',
      'molecules',
      'split',
      'Morgan 5-NN',
      '`mean`',
      '`weighted`',
      '`adjusted`',
      'the same with `chemical` costs',
    ],
    true,
  );
  for (const split of ['rows', 'scaffold']) {
    // No alkane has a ring, so they all share one scaffold.
    for (const set of SETS.filter(({ name }) => split === 'rows' || name !== 'alkanes')) {
      const { results, molecules } = await evaluate(bench, set, {
        split,
        cost: ['unit', 'chemical'],
        threads: undefined,
      });
      const [baseline, ...scores] = [results[0].baseline, ...results].map(({ rmse, auc }) =>
        (rmse ?? auc!).toPrecision(3),
      );
      printRow([
        set.name + (set.rmse ? '' : ' (AUC)'),
        molecules,
        split,
        baseline,
        ...scores.slice(0, 3),
        scores.slice(3).join(', '),
      ]);
    }
  }
}
