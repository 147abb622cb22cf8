import js from '@eslint/js';
import { defineConfig } from 'eslint/config';
import { readFileSync, statSync } from 'node:fs';
import { relative, resolve, sep } from 'node:path';
import ts from 'typescript';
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

/** The layers that compute. None of their files may import what shows, unless it is one of `SHOWING`. */
const COMPUTING = ['lib/{base,math,model,likelihood,sampler,generators,posterior,frequentist,comparison}/**/*.ts'];

const SHOWING = [
  'lib/{model,posterior,frequentist,comparison}/**/{*-result,*-figure,public}.ts',
  'lib/model/{builder,describe,preview}.ts',
  'lib/posterior/posterior.ts',
  'lib/comparison/compare.ts',
  // The progress bar, and the option that asks for it.
  'lib/posterior/{work,options}.ts',
];

/** A path from the root, such as `lib/math/random.ts`. */
const nameOf = (path) => relative(import.meta.dirname, path).replaceAll(sep, '/');

/** The source file that a relative import in `file` means. */
const importedBy = (file, specifier) =>
  nameOf(resolve(import.meta.dirname, file, '..', specifier)).replace(/\.js$/, '.ts');

/** A rule that asks `objection(file, imported)` about every relative import, of values and of types. */
const importRule = (objection) => ({
  create(context) {
    const file = nameOf(context.filename);
    function check({ source }) {
      if (!String(source?.value).startsWith('.')) return;
      const message = objection(file, importedBy(file, source.value));
      if (message) context.report({ node: source, message });
    }
    return { 'ImportDeclaration, ImportExpression, ExportNamedDeclaration, ExportAllDeclaration, TSImportType': check };
  },
});

const layerOf = (file) => LAYERS.findIndex((layer) => file.startsWith(`${layer}/`) || file.startsWith(`${layer}.`));

const oneWay = importRule((file, imported) => {
  const [own, other] = [layerOf(file), layerOf(imported)];
  if (own < 0 || other < 0) return 'Add this folder to LAYERS.';
  if (other > own) return `${LAYERS[own]} comes before ${LAYERS[other]}, so cannot import it.`;
});

const noDisplay = importRule((file, imported) => {
  if (imported.startsWith('lib/display/') || /-(result|figure)\.ts$/.test(imported))
    return `${file} computes, so cannot import ${imported}. Show its numbers in a -result.ts or -figure.ts beside it.`;
});

const scanned = new Map();

/** The files that a file imports. An editor lints for hours, so a file that has changed is read again. */
function importsOf(file) {
  const path = resolve(import.meta.dirname, file);
  const changed = statSync(path, { throwIfNoEntry: false })?.mtimeMs;
  if (changed === undefined) return [];
  if (scanned.get(file)?.changed !== changed) {
    const specifiers = ts.preProcessFile(readFileSync(path, 'utf8')).importedFiles.map(({ fileName }) => fileName);
    const imports = specifiers.filter((one) => one.startsWith('.')).map((one) => importedBy(file, one));
    scanned.set(file, { changed, imports });
  }
  return scanned.get(file).imports;
}

const noCircle = importRule((file, imported) => {
  // A Map's loop also visits what is added during it, so this search finds the shortest way back.
  const routes = new Map([[imported, [file, imported]]]);
  for (const [reached, route] of routes) {
    if (reached === file) return `These import one another: ${route.join(' → ')}. Move what they share to one file.`;
    for (const next of importsOf(reached)) if (!routes.has(next)) routes.set(next, [...route, next]);
  }
});

export default defineConfig(
  // AssemblyScript looks like TypeScript, but has its own compiler and syntax.
  { ignores: ['dist', 'out', '**/.jupyter', 'lib/likelihood/assembly'] },
  js.configs.recommended,
  typescript.configs.recommended,
  { rules: { '@typescript-eslint/no-unused-vars': ['error', { argsIgnorePattern: '^_', ignoreRestSiblings: true }] } },
  { files: ['**/*.js'], languageOptions: { globals: { process: 'readonly', console: 'readonly', URL: 'readonly' } } },
  { plugins: { layers: { rules: { 'one-way': oneWay, 'no-circle': noCircle, 'no-display': noDisplay } } } },
  { files: ['{lib,kernel-setup}/**/*.ts'], rules: { 'layers/one-way': 'error' } },
  { files: ['{lib,kernel-setup,bench,test}/**/*.ts'], rules: { 'layers/no-circle': 'error' } },
  { files: COMPUTING, ignores: SHOWING, rules: { 'layers/no-display': 'error' } },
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
