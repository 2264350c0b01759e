import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

// Each folder may import only from those after it.
const layers = [
  'server',
  'report',
  'api',
  'predict',
  'search',
  'store',
  'formats',
  'chem',
  'distance',
  'tree',
];

export default defineConfig(
  { ignores: ['dist', 'bench/out'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['{src,cli,bench,data}/**/*.ts'],
    rules: {
      '@typescript-eslint/explicit-function-return-type': ['error', { allowExpressions: true }],
    },
  },
  {
    files: ['{src,cli,bench,data}/**/*.ts'],
    ignores: ['src/distance/kernel/**'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-floating-promises': 'error', eqeqeq: 'error' },
  },
  layers.map((layer, position) => ({
    files: [`src/${layer}/**/*.ts`],
    rules: {
      'no-restricted-imports': [
        'error',
        { patterns: ['cli', ...layers.slice(0, position)].map((above) => `**/${above}/*`) },
      ],
    },
  })),
);
