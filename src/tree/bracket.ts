import { InputError, quote } from '../errors.js';
import { MAX_NODES, childrenOf, type Tree } from './tree.js';

/** Reads bracket notation, such as `{a{b}{c}}`. A backslash escapes a brace or a backslash. */
export function parseTree(text: string): Tree {
  const fail = (cause: string, at: number): never => {
    throw new InputError(`bad tree ${quote(text)}: ${cause} at character ${at + 1}`);
  };
  const labels: string[] = [];
  const parent: number[] = [];
  const labelPattern = /[^{}\\]+|\\[{}\\]?/y;
  let open = -1;
  let at = 0;
  while (at < text.length) {
    const character = text[at++];
    if (character === '{') {
      if (open < 0 && labels.length > 0) fail('a second root', at - 1);
      if (labels.length === MAX_NODES) fail(`more than the limit of ${MAX_NODES} nodes`, at - 1);
      let label = '';
      labelPattern.lastIndex = at;
      for (let piece; (piece = labelPattern.exec(text)?.[0]); at += piece.length) {
        label += piece[0] === '\\' ? piece.at(-1) : piece;
      }
      parent.push(open);
      open = labels.push(label.trim()) - 1;
    } else if (character === '}') {
      if (open < 0) fail('an unmatched "}"', at - 1);
      open = parent[open];
    } else if (character.trim() !== '') {
      fail(`${quote(character)} where a brace should be`, at - 1);
    }
  }
  if (labels.length === 0) fail('no "{"', at);
  if (open >= 0) fail('a missing "}"', at);
  return { labels, parent };
}

function opening(label: string): string {
  return /[{}\\]/.test(label) ? `{${label.replace(/[{}\\]/g, '\\$&')}` : `{${label}`;
}

export function formatTree({ labels, parent }: Tree): string {
  let text = '';
  let open = -1;
  for (let node = 0; node <= labels.length; node++) {
    for (; open !== (parent[node] ?? -1); open = parent[open]) text += '}';
    if (node < labels.length) text += opening(labels[node]);
    open = node;
  }
  return text;
}

/** A tree made from nodes in some other numbering. */
export interface ArrangedTree extends Tree {
  readonly text: string;
  /** By node, its number in that other numbering. */
  readonly source: readonly number[];
}

/** Puts children in canonical order: sorted by their own bracket text, by code unit. */
export function canonicalTree(labels: readonly string[], parent: readonly number[]): ArrangedTree {
  const children = childrenOf(parent);
  const root = parent.indexOf(-1);
  const topDown = [root];
  for (const node of topDown) topDown.push(...children[node]);

  const texts = new Array<string>(labels.length);
  for (const node of topDown.reverse()) {
    children[node].sort((a, b) => compareText(texts[a], texts[b]));
    let text = opening(labels[node]);
    for (const child of children[node]) text += texts[child];
    texts[node] = `${text}}`;
  }

  const source: number[] = [];
  const position = new Array<number>(labels.length);
  for (const pending = [root]; pending.length > 0;) {
    const node = pending.pop()!;
    position[node] = source.push(node) - 1;
    pending.push(...children[node].reverse());
  }
  return {
    labels: source.map((node) => labels[node]),
    parent: source.map((node) => (node === root ? -1 : position[parent[node]])),
    text: texts[root],
    source,
  };
}

export function compareText(a: string, b: string): number {
  return a < b ? -1 : a > b ? 1 : 0;
}
