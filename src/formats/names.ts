// What column and field names mean, in any case or spacing.

/** Equal for names that differ only in case, spaces and underscores. */
export function foldName(name: string): string {
  return name.toLowerCase().replace(/[\s_]+/g, '');
}

/** 2 for the wanted name itself, 1 for it in another case or spacing, otherwise 0. */
export function likeness(name: string, wanted: string): number {
  return name === wanted ? 2 : Number(foldName(name) === foldName(wanted));
}

function wordsOf(name: string): string[] {
  return (
    name
      .replace(/(\p{Ll})(\p{Lu})/gu, '$1 $2')
      .toLowerCase()
      .match(/[\p{L}\p{N}]+/gu) ?? []
  );
}

/** 2 for "SMILES" itself, 1 for a name such as "canonical_smiles", otherwise 0. */
export function smilesRank(name: string): number {
  const joined = wordsOf(name).join('');
  return joined === 'smiles' ? 2 : /smiles|^(can)?smi(le)?$/.test(joined) ? 1 : 0;
}

const SUBJECT = '(mol|molecule|compound|cmpd|cpd|chemical|drug|ligand|sample|substance|structure)';
const PLAIN_ID = /^(id|identifier)$/;
const KNOWN_ID = new RegExp(
  `^(${SUBJECT}?(chembl|zinc|pubchem)?id|(pubchem)?${SUBJECT}?[cs]id|molregno|idnumber|nsc)$`,
);
const OTHER_SUBJECT =
  /^(assay|target|document|doc|source|src|cell|tissue|plate|well|activity|bao|uniprot|pdb)/;
const NAME = new RegExp(
  `^((${SUBJECT}|pref|preferred|common|generic|iupac)?name|title|iupac|${SUBJECT})$`,
);

/** How surely a name marks the ids of molecules; 0 for not at all. */
export function idRank(name: string): number {
  const words = wordsOf(name);
  const joined = words.join('');
  if (PLAIN_ID.test(joined)) return 4;
  if (KNOWN_ID.test(joined)) return 3;
  if (words.at(-1) === 'id' && !OTHER_SUBJECT.test(joined)) return 2;
  return NAME.test(joined) ? 1 : 0;
}

/** The positions of the names that rank highest, if any ranks at all. */
export function bestRanked(
  names: readonly string[],
  rank: (name: string, at: number) => number,
): number[] {
  const ranks = names.map(rank);
  const best = ranks.reduce((a, b) => Math.max(a, b), 1);
  return [...ranks.keys()].filter((at) => ranks[at] === best);
}

/** Returns `name`, or `name (2)` and so on if it is taken, and takes it. */
export function takeName(name: string, taken: Set<string>): string {
  let unique = name;
  for (let copy = 2; taken.has(unique); copy++) unique = `${name} (${copy})`;
  taken.add(unique);
  return unique;
}
