import { loadToolkit, type Toolkit } from '../src/chem/toolkit.js';
import type { CsvLayout } from '../src/report/csv.js';
import type { Html } from '../src/report/html.js';
import { pageFrame } from '../src/report/page.js';
import type { Source } from '../src/streams.js';
import type { Format } from './options.js';
import { note, print, progress } from './terminal.js';

/** How one kind of result looks in each format but JSON. */
interface Views<Result, Failure> {
  readonly title: string;
  table(result: Result, isFirst: boolean): string;
  csv(): CsvLayout<Result | Failure>;
  html?(toolkit: Toolkit, result: Result | Failure): Html;
  /** Tells on standard error what CSV and HTML have no place for. */
  aside?(result: Result): void;
}

/**
 * Prints results as they come. A failed input gets its place in the output and a line on
 * standard error; it fails the command unless it is one of a file in which others succeed.
 */
export async function printResults<Result extends object, Failure extends { error: string }>(
  results: Source<Result | Failure>,
  { format, input }: { format: Format; input?: string },
  views: Views<Result, Failure>,
): Promise<void> {
  const csv = format === 'csv' ? views.csv() : undefined;
  const [start, end] =
    format === 'html' ? pageFrame(`moltree: ${views.title}`, views.title) : [csv?.header ?? '', ''];
  const report = progress('answered');
  let [succeeded, failed] = [0, 0];
  for await (const result of results) {
    if (succeeded + failed === 0) await print(start);
    if (format === 'jsonl') await print(`${JSON.stringify(result)}\n`);
    else if (csv) await print(csv.rows(result));
    else if (format === 'html') await print(views.html!(await loadToolkit(), result).markup);
    else if (!('error' in result)) await print(views.table(result, succeeded === 0));
    if ('error' in result) {
      note(`error: ${result.error}`);
      failed++;
    } else {
      if (csv || format === 'html') views.aside?.(result);
      succeeded++;
    }
    report(succeeded + failed);
  }
  await print(succeeded + failed === 0 ? start + end : end);
  if (failed > 0 && (input === undefined || succeeded === 0)) process.exitCode = 1;
}
