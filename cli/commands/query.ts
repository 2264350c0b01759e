import { Command } from 'commander';
import type { Neighbour } from '../../src/api/neighbours.js';
import type { Failure } from '../../src/api/queries.js';
import type { SearchOptions, SearchResult } from '../../src/api/search.js';
import { propertyCells, searchCsv } from '../../src/report/csv.js';
import { failureSection, searchSection } from '../../src/report/molecule-sections.js';
import { counted, given, short } from '../../src/report/numbers.js';
import { searchStatus } from '../../src/report/phrases.js';
import { DEFAULT_CANDIDATES } from '../../src/search/prefilter.js';
import { STAGES, type SearchStats } from '../../src/search/ranking.js';
import { queriesOf, withIndex } from '../inputs.js';
import { heading, neighbourTable } from '../neighbour-table.js';
import {
  addEngineOptions,
  addInputOptions,
  formatOption,
  indexOption,
  parseNumber,
  withExamples,
  type IndexFlags,
  type InputFlags,
} from '../options.js';
import { printResults } from '../results.js';
import { formatTable, note, progress } from '../terminal.js';

const PROPERTIES_SHOWN = 4;

export function queryCommand(): Command {
  const command = new Command('query')
    .description('find the nearest molecules')
    .addOption(indexOption())
    .option('-k, --k <n>', 'how many neighbours (default: 10, or all within --radius)', parseNumber)
    .option('--radius <distance>', 'only neighbours this near', parseNumber)
    .option('--explain', 'say which atoms differ')
    .option('--stats', 'show what each stage of the search removed')
    .option('--approximate', 'rank only what the HNSW prefilter proposes')
    .option(
      '--candidates <n>',
      `how many it proposes (default: ${DEFAULT_CANDIDATES}, or 20 × k if that is more)`,
      parseNumber,
    )
    .addOption(formatOption('table', 'csv', 'jsonl', 'html'))
    .action(query);
  return withExamples(
    addEngineOptions(addInputOptions(command)),
    "moltree query 'CC(=O)Nc1ccc(O)cc1' --db my.db -k 5 --explain",
    'moltree query --input hits.sdf --db my.db --radius 2 --format csv',
    "moltree query 'c1ccccc1O' --db my.db --format html > phenol.html",
  );
}

async function query(
  smiles: string[],
  flags: IndexFlags & InputFlags & SearchOptions,
): Promise<void> {
  const queries = queriesOf(smiles, flags);
  const explain = flags.explain || flags.format === 'html';
  await withIndex(flags.db, {}, (index) =>
    printResults<SearchResult, Failure>(
      index.searchMany(queries, {
        ...flags,
        explain,
        onProgress: progress('building the prefilter:'),
      }),
      flags,
      {
        title: 'nearest neighbours',
        table: searchTable,
        csv: () => searchCsv(index.info().properties, explain),
        html: (toolkit, result) =>
          'error' in result ? failureSection(result) : searchSection(toolkit, result),
        aside: ({ stats }) => stats && statsTable(stats).trimEnd().split('\n').forEach(note),
      },
    ),
  );
}

function searchTable(result: SearchResult, isFirst: boolean): string {
  const { neighbours, stats } = result;
  const names = [...new Set(neighbours.flatMap(({ properties }) => Object.keys(properties)))];
  const columns = names
    .slice(0, PROPERTIES_SHOWN)
    .map(
      (name) =>
        [name, ({ properties }: Neighbour) => given(propertyCells(properties, [name])[0])] as const,
    );
  const hidden = names.length - columns.length;
  const more =
    hidden > 0
      ? `; --format csv has ${hidden} more ${hidden === 1 ? 'property' : 'properties'}`
      : '';
  return `${heading(result, isFirst)}${neighbourTable(neighbours, columns)}${searchStatus(result)}${more}\n${stats ? statsTable(stats) : ''}`;
}

function statsTable({ ms, molecules, removed, unexamined, solverCalls }: SearchStats): string {
  let left = molecules;
  const rows = STAGES.map((stage) => [
    stage,
    String(removed[stage]),
    String((left -= removed[stage])),
  ]);
  const unfinished = unexamined > 0 ? `, ${counted(unexamined, 'molecule')} unexamined` : '';
  return (
    formatTable([['stage', 'removed', 'left'], ['all', '', String(molecules)], ...rows]) +
    `${short(ms)} ms, ${counted(solverCalls, 'solver call')}${unfinished}\n`
  );
}
