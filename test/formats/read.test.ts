import { Readable } from 'node:stream';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import iconv from 'iconv-lite';
import { describe, expect, it } from 'vitest';
import { csvRow, smilesRow } from '../../src/formats/write.js';
import { InputError, readRecords } from '../../src/index.js';
import { collect } from '../../src/streams.js';
import { molblock } from '../support/files.js';

/** In pieces of `size` bytes, which cut through characters and line ends. */
function records(content, name = 'input', options = {}, size = 7) {
  const bytes = Buffer.from(content);
  const pieces = Array.from({ length: Math.ceil(bytes.length / size) }, (_, at) =>
    bytes.subarray(at * size, (at + 1) * size),
  );
  return collect(readRecords({ name, stream: Readable.from(pieces) }, options));
}

async function read(...parameters) {
  return (await records(...parameters)).map(({ id, structure, properties, error }) =>
    error
      ? error
      : [
          id,
          typeof structure === 'string' ? structure.trim() : 'molblock',
          ...properties.map(([, value]) => value),
        ],
  );
}

describe('a table as people save it', () => {
  const CLEAN = 'id,smiles,logS,note\n007,CCO,1.25,café – €\nacetic acid,CC(=O)O,-0.5,\n';
  const EXPECTED = [
    ['007', 'CCO', 1.25, 'café – €'],
    ['acetic acid', 'CC(=O)O', -0.5],
  ];
  const EUROPEAN = CLEAN.replaceAll(',', ';').replaceAll('.', ',');

  it.each(
    Object.entries({
      clean: CLEAN,
      'with a byte-order mark': `\ufeff${CLEAN}`,
      'UTF-16': iconv.encode(CLEAN, 'utf-16le', { addBOM: true }),
      'UTF-16, big-endian and unmarked': iconv.encode(CLEAN, 'utf-16be'),
      'Windows-1252': iconv.encode(CLEAN, 'windows-1252'),
      gzipped: gzipSync(CLEAN),
      CRLF: CLEAN.replaceAll('\n', '\r\n'),
      CR: CLEAN.replaceAll('\n', '\r'),
      'CR CR LF': CLEAN.replaceAll('\n', '\r\r\n'),
      'no last line end': CLEAN.trimEnd(),
      tabs: CLEAN.replaceAll(',', '\t'),
      'semicolons and decimal commas': EUROPEAN,
      'a sep= line': `sep=;\n${EUROPEAN}`,
      'a title and comments': `Solubility of my SMILES, 2024\n# smiles, as drawn\n\n${CLEAN}`,
      'a title padded by a spreadsheet': `Results,,,\n,,,\n${CLEAN}`,
      'a header written as a comment': `#${CLEAN}`,
      'blank rows': CLEAN.replaceAll('\n', '\n\n,,,\n'),
      'other names': CLEAN.replace('id,smiles', ' Compound ID , Canonical_SMILES'),
      'a SMILES column of any name': CLEAN.replace('smiles', 'structure'),
      'no header': CLEAN.replace(/.*\n/, ''),
      'quotes and spaces': CLEAN.replace(/[^,\n]+/g, ' "$&"'),
      'a typographic minus': CLEAN.replace('-0.5', '\u22120.5'),
    }),
  )('%s', async (_, content) => {
    for (const name of ['input.csv', 'standard input'])
      expect(await read(content, name)).toEqual(EXPECTED);
  });

  it('reports which columns were taken for what, and what was skipped', async () => {
    const notes = [];
    await records(`My results\n${EUROPEAN}`, 'f.csv', { onNote: (note) => notes.push(note) });
    expect(notes).toEqual([
      'f.csv: SMILES from "smiles"; ids from "id"; properties "logS", "note"; decimal commas',
      'f.csv: skipped the title "My results"',
    ]);
  });

  it('gives true line numbers, and loses only its own row to an open quote', async () => {
    const found = await records(
      'smiles,note\r\nC,"two\r\nlines"\r\n\r\nCC,"open\r\nCCC,5" disk\r\nCCCC,"x"\r\n',
    );
    expect(found.map(({ line, error, properties }) => [line, error ?? properties[0][1]])).toEqual([
      [2, 'two\nlines'],
      [5, 'a quote is never closed'],
      [6, '5" disk'],
      [7, 'x'],
    ]);
  });

  it('keeps the UTF-8 of a line that has one stray byte', async () => {
    expect(await read(Buffer.concat([Buffer.from('CCO µé'), Buffer.from([0xe9])]))).toEqual([
      ['µéé', 'CCO'],
    ]);
  });
});

describe('a SMILES file', () => {
  it.each([
    ['CCO a', [['a', 'CCO']]],
    ['CCO', [[undefined, 'CCO']]],
    ['CCO |$;;$| ethanol', [['ethanol', 'CCO |$;;$|']]],
    ['CCO\t|$;;$|\tethanol', [['ethanol', 'CCO |$;;$|']]],
    [
      'CC |(0,0,;1,0,)|\nCO |(0,0,;1,0,)|',
      [
        [undefined, 'CC |(0,0,;1,0,)|'],
        [undefined, 'CO |(0,0,;1,0,)|'],
      ],
    ],
    [
      'CC(=O)O acetic  acid, glacial\nCO CO\nCC\tx y',
      [
        ['acetic  acid, glacial', 'CC(=O)O'],
        ['CO', 'CO'],
        ['x y', 'CC'],
      ],
    ],
    [
      'CCO smiles\nCCN two',
      [
        ['smiles', 'CCO'],
        ['two', 'CCN'],
      ],
    ],
    [
      'Z1 CCO\nZ2 CCN',
      [
        ['Z1', 'CCO'],
        ['Z2', 'CCN'],
      ],
    ],
    ['SMILES Name logP\nCCO ethyl alcohol -0.3', [['ethyl alcohol', 'CCO', -0.3]]],
    ['# a comment\nCompounds from the lab\nCCO a', [['a', 'CCO']]],
    [
      'C1CC bad\nxyz worse\nCCO good',
      [
        ['bad', 'C1CC'],
        ['worse', 'xyz'],
        ['good', 'CCO'],
      ],
    ],
  ])('%j', async (content, expected) => {
    for (const name of ['input.smi', 'standard input'])
      expect(await read(content, name)).toEqual(expected);
  });
});

it.each([
  'smiles\nCCO\nCC O\nCCN',
  'smiles\tid\nCCO\ta\nCC O\tb',
  'CCO\ta\nCC O\tb\nCCN\tc',
  'CCO,a\nCC O,b',
])('leaves the cell "CC O" whole, for the SMILES check to refuse, in %j', async (content) => {
  for (const name of ['input.csv', 'standard input'])
    expect((await read(content, name))[1][1]).toBe('CC O');
});

it('tells missing values, numbers and text apart', async () => {
  const cells = [
    '',
    'NA',
    'NaN',
    '0',
    '1e3',
    '>100',
    'n.d.',
    '0x10',
    '007',
    'Infinity',
    '12345678901234567890',
    '"1,234.5"',
  ];
  const values = (await read(`smiles,x\n${cells.map((cell) => `C,${cell}\n`).join('')}`)).map(
    ([, , value]) => value,
  );
  expect(values).toEqual([
    undefined,
    undefined,
    undefined,
    0,
    1000,
    '>100',
    'n.d.',
    '0x10',
    '007',
    'Infinity',
    '12345678901234567890',
    1234.5,
  ]);
});

it.each([
  [
    'reactant_smiles,product_smiles\nCC,CO\n',
    /"reactant_smiles" and "product_smiles".*--smiles-column/,
    { smilesColumn: 'Product SMILES' },
    [[undefined, 'CO', 'CC']],
  ],
  [
    'CC,CO\nCCC,CCO\n',
    /columns 1 and 2.*--smiles-column/,
    { smilesColumn: '2' },
    [
      ['CC', 'CO'],
      ['CCC', 'CCO'],
    ],
  ],
  [
    'smiles\tx\nC\t1,234\n',
    /input:2: in "x", "1,234".*--decimal/,
    { decimal: 'comma' },
    [[undefined, 'C', 1.234]],
  ],
  [
    'smiles;x\nC;0,5\nN;1.234\n',
    /input:3.*"1.234".*--decimal/,
    { decimal: 'comma' },
    [
      [undefined, 'C', 0.5],
      [undefined, 'N', 1234],
    ],
  ],
])(
  'stops at what is ambiguous, naming the flag that settles it: %j',
  async (content, message, options, expected) => {
    await expect(read(content)).rejects.toThrow(message);
    expect(await read(content, 'input', options)).toEqual(expected);
  },
);

it.each([
  ['', {}, /is empty/],
  ['PK\x03\x04', {}, /Excel workbook/],
  ['\x01\x00\x00\x00\x00binary', {}, /not a text file/],
  ['height,weight\n1,2\n', {}, /no column holds SMILES/],
  ['smiles,name\nC,a\n', { idColumn: 'nme' }, /no column "nme"; did you mean "name"/],
  ['smiles,name\nC,a\n', { smilesColumn: 'smile s2' }, /did you mean "smiles"/],
  [gzipSync('CCO a\n'.repeat(50)).subarray(0, 24), {}, /truncated/],
])('refuses a file clearly (%#)', async (content, options, message) => {
  await expect(read(content, 'input', options)).rejects.toThrow(message);
});

it('rejects an overlong record and reads on', async () => {
  const found = await read(`CCO a\n${'C'.repeat(3_000_000)} b\nCCN c\n`, 'input.smi', {}, 65_536);
  expect(found).toEqual([
    ['a', 'CCO'],
    expect.stringMatching(/longer than the limit/),
    ['c', 'CCN'],
  ]);
});

describe('an SD file', () => {
  const record = (title, fields) => `${molblock(title)}${fields}`;

  it('gives all records and fields, however they end', async () => {
    const content = [
      record('a', '> <x>\n1\n$$$$\n'),
      record('', '>  <x> (2)\n2\n \n> <note>\ncaf\xe9\n\n$$$$ \n'),
      record('c', '> <x>\n>100\n> <note>\none\n\ntwo$$$$\n\n'),
      record('d', '> <x>\n\n> <y>\n4,5'),
    ].join('');
    const expected = [
      ['a', 'molblock', 1],
      [undefined, 'molblock', 2, 'café'],
      ['c', 'molblock', '>100', 'one\n\ntwo'],
      ['d', 'molblock', 4.5],
    ];
    expect(await read(Buffer.from(content, 'latin1'))).toEqual(expected);
  });

  it('takes ids from a field', async () => {
    expect(await read(record('', '> <ID>\n007\n\n'))).toEqual([['007', 'molblock']]);
    expect(await read(record('t', '> <code>\n007\n\n'), 'input', { idColumn: 'CODE' })).toEqual([
      ['007', 'molblock'],
    ]);
  });

  it('does not lose a molecule to a missing separator', async () => {
    expect(await read(molblock('a') + molblock('b'))).toEqual([
      expect.stringMatching(/two molecules/),
    ]);
  });
});

describe('what is written', () => {
  it('keeps formulas text and negative numbers numbers', () => {
    expect(csvRow(['=1+1', '@a', '+x', '-x', -1.5, '-2', 'a;=b'])).toBe(
      `'=1+1,'@a,'+x,'-x,-1.5,-2,"a;=b"\n`,
    );
  });

  it.each([csvRow, smilesRow])('is read back the same', async (row) => {
    const text = fc
      .string({ unit: fc.constantFrom(...`=+-@'",;#|\t\n é`, 'x'), minLength: 1, maxLength: 6 })
      .map((value) => value.trim())
      .filter(Boolean);
    const property = fc.asyncProperty(text, text, async (id, value) => {
      expect(await read(row(['id', 'smiles', 'note']) + row([id, 'CCO', value]))).toEqual([
        [id, 'CCO', value],
      ]);
    });
    await fc.assert(property, { seed: 1, numRuns: 1500 });
  });
});

it('gives records or an input error for mangled files', async () => {
  const samples = [
    'id,smiles,x\na,CCO,"1,5"\nb,CC |$;$|,2\n',
    'CCO a b\nCCN\tc\n',
    `${molblock('a')}> <x>\n1\n\n$$$$\n${molblock('')}`,
  ].flatMap((text) => [
    Buffer.from(text),
    gzipSync(text),
    iconv.encode(text, 'utf-16le', { addBOM: true }),
  ]);
  const edit = fc.tuple(
    fc.nat(),
    fc.nat(8),
    fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(...'",;\t\n\r#|$ ').map((text) => Buffer.from(text)),
    ),
  );
  const property = fc.asyncProperty(
    fc.constantFrom(...samples),
    fc.array(edit, { maxLength: 6 }),
    fc.constantFrom('a', 'a.csv', 'a.smi', 'a.sdf'),
    async (sample, edits, name) => {
      const mangled = edits.reduce((bytes, [place, cut, inserted]) => {
        const at = place % (bytes.length + 1);
        return Buffer.concat([bytes.subarray(0, at), inserted, bytes.subarray(at + cut)]);
      }, sample);
      const outcome = await records(mangled, name, {}, 64).catch((error) => error);
      if (!Array.isArray(outcome)) expect(outcome).toBeInstanceOf(InputError);
    },
  );
  await fc.assert(property, { seed: 1, numRuns: 4000 });
});

it.each([
  ['smiles;x\nC;5.123\n', [[undefined, 'C', 5.123]]],
  ['smiles;x\nC;5,123\n', [[undefined, 'C', 5.123]]],
  [
    'smiles,x,at\nC,5.123,"2,4"\nN,1,ortho\nO,2,para\n',
    [
      [undefined, 'C', 5.123, '2,4'],
      [undefined, 'N', 1, 'ortho'],
      [undefined, 'O', 2, 'para'],
    ],
  ],
  [
    'SMILES\nCCO ethanol\nCCN ethyl amine\n',
    [
      ['ethanol', 'CCO'],
      ['ethyl amine', 'CCN'],
    ],
  ],
])('needs no flag for %j', async (content, expected) => {
  expect(await read(content)).toEqual(expected);
});

it('does not split a CSV cell at a space, even when no other row shows the delimiter', async () => {
  await expect(read('CC O,x\n', 'input.csv')).rejects.toThrow(/no column holds SMILES/);
});

it("takes a spreadsheet's error for a record, and says when it skips a comment", async () => {
  const notes = [];
  const found = await read('smiles,id\nC,x\n#N/A,y\n#REF!,z\n# done\n', 'f.csv', {
    onNote: (note) => notes.push(note),
  });
  expect(found).toEqual([
    ['x', 'C'],
    ['y', '#N/A'],
    ['z', '#REF!'],
  ]);
  expect(notes.at(-1)).toMatch(/line 5 starts with #/);
});
