import { Command } from 'commander';
import type { IndexInfo } from '../../src/api/inspect.js';
import { csvRow } from '../../src/formats/write.js';
import { cacheText } from '../../src/report/phrases.js';
import { withIndex } from '../inputs.js';
import {
  formatOption,
  indexOption,
  withExamples,
  type Format,
  type IndexFlags,
} from '../options.js';
import { formatFacts, formatTable, print } from '../terminal.js';

export function infoCommand(): Command {
  const command = new Command('info')
    .description('show what an index holds')
    .addOption(indexOption())
    .addOption(formatOption('table', 'csv', 'jsonl'))
    .action(({ db, format }: IndexFlags) =>
      withIndex(db, {}, (index) => print(formatInfo(index.info(), format))),
    );
  return withExamples(command, 'moltree info --db my.db');
}

function formatInfo(info: IndexInfo, format: Format): string {
  if (format === 'jsonl') return `${JSON.stringify(info)}\n`;
  const facts: [string, string][] = [
    ['molecules', String(info.molecules)],
    ['trees', String(info.trees)],
    ['encoding', info.encoding],
    ['encoding version', String(info.encodingVersion)],
    ['format', String(info.format)],
    ['RDKit', info.rdkitVersion],
    ['cache', cacheText(info.cache)],
  ];
  if (format === 'csv') {
    const cells = [...facts, ['properties', info.properties.join(' | ')]];
    return csvRow(cells.map(([name]) => name)) + csvRow(cells.map(([, value]) => value));
  }
  const properties = info.propertyDetails.map(({ name, type, count }) => [
    name,
    type,
    String(count),
  ]);
  return (
    formatFacts(facts) +
    (properties.length > 0
      ? `\n${formatTable([['property', 'type', 'molecules'], ...properties])}`
      : '')
  );
}
