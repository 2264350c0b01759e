import { spawnSync } from 'node:child_process';
import {
  existsSync,
  mkdirSync,
  readFileSync,
  readdirSync,
  symlinkSync,
  writeFileSync,
} from 'node:fs';
import { dirname, join } from 'node:path';
import { beforeAll, expect, it } from 'vitest';
import { main } from './support/command.js';
import { folder, root } from './support/files.js';

const blocksOf = (page, language) =>
  Array.from(
    readFileSync(join(root, page), 'utf8').matchAll(
      new RegExp(`\`\`\`${language}\\n([^]*?)\`\`\``, 'g'),
    ),
    ([, block]) => block,
  );

function run(program, ...args) {
  const env = { ...process.env, PATH: `${folder}:${process.env.PATH}` };
  const { status, stdout, stderr } = spawnSync(program, args, {
    cwd: folder,
    env,
    encoding: 'utf8',
  });
  expect(status, stderr).toBe(0);
  return stdout;
}

beforeAll(() => {
  mkdirSync(join(folder, 'node_modules'));
  symlinkSync(root, join(folder, 'node_modules/moltree'));
  symlinkSync(join(root, 'data'), join(folder, 'data'));
  symlinkSync(main, join(folder, 'moltree'));
});

it("the demo prints the README's output, and a prediction", () => {
  const output = run('npm', 'run', '--prefix', root, 'demo');
  expect(output).toContain(blocksOf('README.md', 'console')[0]);
  expect(output).toMatch(/logp_computed: [\d.]+ +\(adjusted; 90% interval/);
});

it("the README's commands work, and the programs print what their comments say", () => {
  const [commands] = blocksOf('README.md', 'sh').filter((block) => block.startsWith('moltree'));
  expect(run('bash', '-ec', commands)).toMatch(/adjusted; 90% interval/);
  expect(readFileSync(join(folder, 'neighbours.html'), 'utf8')).toContain('acetaminophen');
  for (const page of ['README.md', 'docs/library.md']) {
    const [program] = blocksOf(page, 'js');
    writeFileSync(join(folder, 'example.mjs'), program);
    const promised = Array.from(
      program.matchAll(/console\.log.*\/\/ (.*)/g),
      ([, text]) => `${text}\n`,
    );
    expect(run(process.execPath, 'example.mjs')).toBe(promised.join(''));
  }
});

it('the cost file of the docs is accepted', () => {
  writeFileSync(join(folder, 'costs.json'), blocksOf('docs/distances.md', 'json')[0]);
  expect(run('moltree', 'distance', 'CF', 'CCl', '--cost', 'costs.json')).toBe('0.3\n');
});

it('every link between the pages leads somewhere', () => {
  const pages = [
    'README.md',
    ...readdirSync(join(root, 'docs'))
      .filter((name) => name.endsWith('.md'))
      .map((name) => `docs/${name}`),
  ];
  for (const page of pages) {
    for (const [link, file, anchor] of readFileSync(join(root, page), 'utf8').matchAll(
      /\]\(([\w./-]+)(?:#([\w-]+))?\)/g,
    )) {
      const target = join(root, dirname(page), file);
      expect(existsSync(target), `${page} ${link}`).toBe(true);
      if (anchor)
        expect(readFileSync(target, 'utf8').toLowerCase()).toContain(
          `# ${anchor.replaceAll('-', ' ')}\n`,
        );
    }
  }
});
