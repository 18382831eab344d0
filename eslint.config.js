import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import typescript from 'typescript-eslint';

/** A layer may import only those after it. */
const layers = [
  'cli',
  'library',
  'server',
  'registry',
  'store',
  'odrl',
  'paper',
  'engine',
  'model',
  'values',
];
const pureLayers = ['paper', 'engine', 'model', 'values'];

const layerRules = layers.map((layer, position) => {
  const above = layers.slice(0, position);
  const patterns = [];
  if (above.length > 0) {
    patterns.push({
      regex: `^(\\.\\./)+(${above.join('|')})/`,
      message: `Imports point down the layers: ${layers.join(' > ')}.`,
    });
  }
  if (pureLayers.includes(layer)) {
    patterns.push({ regex: '^(?!\\.|node:crypto$)', message: `${layer} does no I/O.` });
  }
  return {
    files: [`src/${layer}/**/*.ts`],
    rules: { 'no-restricted-imports': ['error', { patterns }] },
  };
});

export default defineConfig(
  { ignores: ['dist', '.data', '**/generated'] },
  js.configs.recommended,
  typescript.configs.recommended,
  {
    files: ['src/**/*.ts', 'web/**/*.ts'],
    extends: [typescript.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': [
        'error',
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  {
    files: ['**/*.js', '**/*.mjs'],
    languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } },
  },
  layerRules,
);
