import { constants } from 'node:os';
import { Command } from 'commander';
import type { IngestOptions, IngestSummary, Reject } from '../../src/api/ingest.js';
import type { Encoding } from '../../src/chem/encodings.js';
import { requireReadable } from '../../src/formats/bytes.js';
import { csvRow } from '../../src/formats/write.js';
import { counted } from '../../src/report/numbers.js';
import { withIndex } from '../inputs.js';
import {
  addReadOptions,
  encodingOption,
  formatOption,
  indexOption,
  threadsOption,
  withExamples,
  type IndexFlags,
} from '../options.js';
import { OutputFile } from '../output-file.js';
import { note, print, progress, warn } from '../terminal.js';

interface Flags extends IndexFlags, IngestOptions {
  readonly encoding?: Encoding;
  readonly rejects?: string;
}

const REJECTS_SHOWN = 50;

export function ingestCommand(): Command {
  const command = new Command('ingest')
    .summary('add molecules to an index, making it if need be')
    .description(
      'Adds the records of SMILES, CSV, TSV or SD files, gzipped or not. Ingesting a file again changes nothing.',
    )
    .argument('<files...>', '- is standard input')
    .addOption(indexOption())
    .addOption(encodingOption())
    .option('--strict', 'store nothing if any record is rejected')
    .option('--replace', 'update the records of ids that are already there')
    .option('--rejects <file>', 'write rejected records to this CSV file')
    .addOption(threadsOption())
    .addOption(formatOption('table', 'csv', 'jsonl'))
    .action(ingest);
  return withExamples(
    addReadOptions(command),
    'moltree ingest assay.csv library.sdf.gz --db my.db',
    'cat new.smi | moltree ingest - --db my.db --rejects rejects.csv',
  );
}

async function ingest(files: string[], flags: Flags): Promise<void> {
  files.forEach(requireReadable);
  // Exiting in order closes the index, which leaves one file and no log beside it.
  for (const signal of ['SIGINT', 'SIGTERM'] as const) {
    process.once(signal, () => {
      note('interrupted; the index is sound, and the same command completes it');
      process.exit(128 + constants.signals[signal]);
    });
  }
  await withIndex(flags.db, { create: true, encoding: flags.encoding }, async (index) => {
    const rejects =
      flags.rejects === undefined ? undefined : new OutputFile(flags.rejects, [flags.db, ...files]);
    rejects?.write(csvRow(['file', 'line', 'id', 'reason', 'record']));
    let rejected = 0;
    const onReject = ({ file, line, id, reason, text }: Reject): void => {
      rejects?.write(csvRow([file, line, id, reason, text]));
      // Without a file for them, this is the only place where rejects are accounted for.
      if (!rejects || ++rejected <= REJECTS_SHOWN)
        note(`rejected ${file}:${line}${id === undefined ? '' : ` (${id})`}: ${reason}`);
    };
    const summary = await index.ingest(files, {
      ...flags,
      onNote: note,
      onReject,
      onProgress: progress('records read:'),
    });
    rejects?.close();
    if (rejected > REJECTS_SHOWN)
      note(`${rejected - REJECTS_SHOWN} more rejects are in ${flags.rejects}`);
    summary.warnings.forEach(warn);
    await print(formatSummary(summary, flags));
    if (summary.rejected > 0 && summary.rejected === summary.read) {
      note('error: no record could be read');
      process.exitCode = 1;
    }
  });
}

function formatSummary(summary: IngestSummary, { format, replace }: Flags): string {
  const { read, added, unchanged, rejected, replaced, saltsStripped, repeatedIds, warnings } =
    summary;
  const counts = { read, added, unchanged, rejected, replaced, saltsStripped, repeatedIds };
  if (format === 'jsonl') return `${JSON.stringify({ ...counts, warnings })}\n`;
  if (format === 'csv') return csvRow(Object.keys(counts)) + csvRow(Object.values(counts));
  const older = replace ? `; ${counted(replaced, 'older record')} replaced` : '';
  return `${read} read: ${added} added, ${unchanged} unchanged, ${rejected} rejected${older}; ${saltsStripped} with salts stripped\n`;
}
