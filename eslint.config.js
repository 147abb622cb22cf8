import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { relative, resolve, sep } from 'node:path';
import typescript from 'typescript-eslint';

/** A layer may import only from itself and from the layers before it. */
const LAYERS = [
  'lib/base',
  'lib/math',
  'lib/display',
  'lib/trial',
  'lib/model',
  'lib/likelihood',
  'lib/sampler',
  'lib/generators',
  'lib/storage',
  'lib/posterior',
  'lib/frequentist',
  'lib/comparison',
  'lib/fit',
  'lib/studies',
  'lib/report',
  'lib/index',
  'kernel-setup',
  'lib/cli',
];

function layerOf(path) {
  const name = relative(import.meta.dirname, path).replaceAll(sep, '/');
  return LAYERS.findIndex((layer) => name.startsWith(`${layer}/`) || name.startsWith(`${layer}.`));
}

const oneWay = {
  create(context) {
    const own = layerOf(context.filename);
    function check({ source }) {
      if (!String(source?.value).startsWith('.')) return;
      const other = layerOf(resolve(context.filename, '..', source.value));
      if (own < 0 || other < 0) context.report({ node: source, message: 'Add this folder to LAYERS.' });
      else if (other > own)
        context.report({ node: source, message: `${LAYERS[own]} comes before ${LAYERS[other]}, so cannot import it.` });
    }
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check };
  },
};

export default defineConfig(
  // AssemblyScript looks like TypeScript, but has its own compiler and syntax.
  { ignores: ['dist', 'out', '**/.jupyter', 'lib/likelihood/assembly'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] } },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  {
    files: ['lib/**/*.ts', 'kernel-setup/**/*.ts'],
    plugins: { layers: { rules: { 'one-way': oneWay } } },
    rules: { 'layers/one-way': 'error' },
  },
  {
    files: ['{lib,kernel-setup,bench}/**/*.ts'],
    languageOptions: { parserOptions: { projectService: true } },
    rules: { '@typescript-eslint/no-floating-promises': 'error', '@typescript-eslint/await-thenable': 'error' },
  },
  {
    files: ['lib/**/*.ts'],
    rules: {
      '@typescript-eslint/switch-exhaustiveness-check': ['error', { considerDefaultExhaustiveForUnions: true }],
      'no-restricted-syntax': [
        'error',
        {
          selector:
            "BinaryExpression[operator='**']:not([right.value=2]), [operator='**='], [object.name='Math'][property.name='pow']",
          message: 'This rounds differently from one Node to another. Use power() of lib/math/special.ts.',
        },
        {
          selector: "BinaryExpression[left.property.name='kind'][right.value=/^(piecewise|powerLaw)$/]",
          message: 'Ask lib/model/baseline.ts, or switch on every kind: a new kind must not pass for another.',
        },
      ],
    },
  },
  // Tests pass wrong types on purpose.
  { files: ['test/**'], rules: { '@typescript-eslint/no-explicit-any': 'off' } },
);
