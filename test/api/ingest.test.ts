import { readdirSync } from 'node:fs';
import { describe, expect, it } from 'vitest';
import { fileWith, molblock, openIndex } from '../support/files.js';
import { hasShared, sharedFile } from '../support/shared.js';

const contents = (index) =>
  [...index.molecules()].map(({ id, smiles, properties }) => [
    id,
    smiles,
    ...Object.values(properties),
  ]);

it('accounts for every record, and a bad one harms no other', async () => {
  const index = openIndex();
  const file = fileWith(
    `smiles,id\nCCO,a\nC1CC,b\nCN(C)(C)C,c\n${'C'.repeat(900)},d\nCC O,e\n,f\nCCN.Cl,g\nCC,h,extra\n`,
  );
  const summary = await index.ingest(file);
  expect(summary).toMatchObject({ read: 8, added: 2, unchanged: 0, rejected: 6, saltsStripped: 1 });
  expect(summary.rejects.map(({ file, line, id, reason }) => [file, line, id, reason])).toEqual(
    [
      [3, 'b', /unclosed ring/],
      [4, 'c', /valence/],
      [5, 'd', /size limit of 500/],
      [6, 'e', /a space/],
      [7, 'f', /empty/],
      [9, 'h', /3 cells/],
    ].map(([line, id, reason]) => [file, line, id, expect.stringMatching(reason)]),
  );
  expect(contents(index)).toEqual([
    ['a', 'CCO'],
    ['g', 'CCN.Cl'],
  ]);
});

it('rejects only the SDF record that has no atoms or no end', async () => {
  const index = openIndex();
  const records = [
    molblock('a'),
    molblock('empty', []),
    molblock('CCC').replace('M  END\n', ''),
    molblock('', ['N', 'C', 'C']),
  ];
  const { rejects } = await index.ingest(fileWith(records.join('$$$$\n'), 'in.sdf'));
  expect(rejects.map(({ id, reason }) => [id, reason])).toEqual([
    ['empty', 'the record has no atoms'],
    ['CCC', 'the record has no "M  END" line'],
  ]);
  expect(contents(index)).toEqual([
    ['a', 'CO'],
    ['mol-2', 'CCN'],
  ]);
});

it('changes nothing when a file comes again, with or without ids', async () => {
  const index = openIndex();
  const files = [
    fileWith('CCO\nCCO\nCCN\nCCO\n', 'a.smi'),
    fileWith('id,smiles,x\n007,CCO,1\n8,CCO,1\n007,CCO,2\n'),
  ];
  expect(await index.ingest(files)).toMatchObject({ added: 7, repeatedIds: 1 });
  const before = contents(index);
  expect(await index.ingest([...files, fileWith('CCN\nCCO\n', 'renamed.smi')])).toMatchObject({
    added: 0,
    unchanged: 9,
  });
  expect(contents(index)).toEqual(before);
});

it('keeps every measurement of a repeated id and says so, unless told to replace', async () => {
  const index = openIndex();
  const { warnings } = await index.ingest(fileWith('id,smiles,x\na,CCO,1\na,CCO,2\nb,CC,3\n'));
  expect(warnings).toEqual([expect.stringMatching(/1 record repeats an id.*"a".*--replace/)]);
  const update = fileWith('ID,SMILES,X\na,CCN,4\na,CCO,2\n');
  expect(await index.ingest(update, { replace: true })).toMatchObject({
    added: 1,
    unchanged: 1,
    replaced: 1,
  });
  expect(await index.ingest(update, { replace: true })).toMatchObject({
    added: 0,
    unchanged: 2,
    replaced: 0,
  });
  expect(contents(index)).toEqual([
    ['a', 'CCO', 2],
    ['b', 'CC', 3],
    ['a', 'CCN', 4],
  ]);
  expect(index.info().properties).toEqual(['x']);
});

it('stores nothing under strict if any record of any file fails', async () => {
  const index = openIndex();
  const [good, bad] = [fileWith('smiles,x\nCCO,1\n'), fileWith('CCN\nC1CC\n', 'bad.smi')];
  await expect(index.ingest([good, bad], { strict: true })).rejects.toThrow(
    /nothing was stored.*bad.smi:2: RDKit: unclosed ring/,
  );
  expect(index.info()).toMatchObject({ molecules: 0, properties: [] });
  expect(await index.ingest(good, { strict: true })).toMatchObject({ added: 1 });
});

it('warns of text among numbers, and counts the limit over all files', async () => {
  const index = openIndex();
  const { warnings } = await index.ingest(
    fileWith('smiles,ic50\nC,1\nCC,>100\nCCC,n.d.\nCCCC,NA\nCO,2.5\n'),
  );
  expect(warnings).toEqual([
    expect.stringMatching(/"ic50", 2 values are not numbers \(">100", "n.d."\)/),
  ]);
  expect(await index.ingest([fileWith('N\nO\n'), fileWith('S\nP\n')], { limit: 3 })).toMatchObject({
    read: 3,
  });
});

it('removes all or nothing', async () => {
  const index = openIndex();
  await index.ingest(fileWith('id,smiles,x\na,CCO,1\na,CCO,2\nb,CC,3\n'));
  expect(() => index.remove(['a', 'c'])).toThrow(/no molecule has the id "c"/);
  expect(index.remove('a')).toBe(2);
  expect(contents(index)).toEqual([['b', 'CC', 3]]);
  expect(index.remove('b')).toBe(1);
  expect(await index.check()).toMatchObject({ ok: true, molecules: 0 });
});

it("keeps users' text as text", async () => {
  const index = openIndex();
  const id = "'); DROP TABLE molecules; --";
  await index.ingest(fileWith(`id,smiles,__proto__,a"b\n${id},CCO,1,2\n`));
  const [neighbour] = (await index.search('CCO')).neighbours;
  expect([neighbour.id, Object.entries(neighbour.properties)]).toEqual([
    id,
    [
      ['__proto__', 1],
      ['a"b', 2],
    ],
  ]);
});

describe.skipIf(!hasShared)('real files', () => {
  const RECORDS = {
    'chembl_api.sdf': 3,
    'chembl_approved_drugs.csv': 2628,
    'chembl_web_export_quinolones.tsv': 50,
    'chembl_web_export_semicolon.csv': 1000,
    'comment_header_spaces.csv': 10,
    'cx_3d_ranitidine.smi': 10,
    'cx_chebi_ring_templates.smi': 1210,
    'cx_enhanced_stereo.cxsmi': 1,
    'header_mmff94.smi': 761,
    'id_first_cdk2.smi': 47,
    'names_with_spaces_cdk.smi': 5,
    'names_with_spaces_openbabel.smi': 274,
    'nci_aids_few.sdf': 16,
    'nci_first_5K.smi': 4999,
    'nci_v2000_props.sdf': 200,
    'pubchem_200.sdf': 200,
    'pubchem_3d_bulk.sdf': 101,
    'v3000_atropisomers.sdf': 5,
    'v3000_marvin.sdf': 1,
  };

  it.each(Object.entries(RECORDS))('%s loads without options', async (name, read) => {
    const summary = await openIndex().ingest(sharedFile(`data/formats/${name}`));
    expect(summary).toMatchObject({ read, unchanged: 0 });
    expect(summary.rejected).toBeLessThanOrEqual(0.05 * read);
    for (const { reason } of summary.rejects) expect(reason).toMatch(/^RDKit|SMILES is empty/);
  });

  it('as do the data sets', async () => {
    for (const name of readdirSync(sharedFile('data')).filter((file) => /\.(csv|smi)/.test(file))) {
      expect(
        await openIndex().ingest(sharedFile(`data/${name}`), { limit: 50 }),
        name,
      ).toMatchObject({ added: 50 });
    }
  });
});
