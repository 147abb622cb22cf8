// The TypeScript that makes a fit and its report again.
import { withoutUnset } from '../base/unset.js';
import { inspect, isDeepStrictEqual } from 'node:util';
import type { Prior } from '../model/prior.js';
import { defaultSpec, type ModelSpec } from '../model/spec.js';
import type { Posterior } from '../posterior/posterior.js';
import type { ReportOptions } from '../posterior/reporting.js';

const literal = (value: unknown): string =>
  inspect(value, { depth: null, breakLength: 96, maxArrayLength: null, maxStringLength: null, compact: 3 });

const call = (method: string, ...args: unknown[]): string => `.${method}(${args.map(literal).join(', ')})`;

function baselineCall(baseline: ModelSpec['baseline']): string {
  const { kind, ...settings } = baseline;
  return call('baseline', Object.keys(settings).length > 0 ? settings : kind);
}

function priorCalls({ preset, scenario, overrides }: ModelSpec['priors']): string[] {
  const made = ({ family, ...rest }: Prior): string => `prior${call(family, 'value' in rest ? rest.value : rest)}`;
  const own = Object.entries(overrides).map(([name, one]) => `${literal(name)}: ${made(one as Prior)}`);
  return [
    ...(scenario ? [call('scenario', scenario)] : preset === 'default' ? [] : [call('priors', preset)]),
    ...own.map((one) => `.priors({ ${one} })`),
  ];
}

/** A builder's calls for a spec, less those that would change nothing. */
export function builderCode(spec: ModelSpec): string {
  const { structure, baseline } = spec;
  const { zeros } = structure;
  const usual = defaultSpec();
  const terms = (method: string, list: string[]): string[] => (list.length > 0 ? [call(method, ...list)] : []);
  const shared = [...terms('recurrent', spec.recurrent), ...terms('terminal', spec.terminal)];
  if (structure.latentClasses > 0) return ['latentClass(trial)', ...shared].join('\n  ');
  const mixture = (part: 'clusterEffects' | 'shapes'): string[] => {
    const { kind, ...options } = structure[part];
    if (isDeepStrictEqual(structure[part], usual.structure[part])) return [];
    return [call(part, kind, ...('atoms' in options ? [options] : []))];
  };
  // Of two calls that conflict the later wins, so what switches a part off comes after its terms.
  return [
    'model(trial)',
    ...shared,
    ...terms('zeros', spec.zero),
    ...(isDeepStrictEqual(baseline, usual.baseline) ? [] : [baselineCall(baseline)]),
    ...mixture('clusterEffects'),
    ...mixture('shapes'),
    ...(structure.survivalBySusceptibility ? [call('survivalBySusceptibility')] : []),
    ...(zeros.kind === 'fixed' ? [call('fixedZeros', zeros.probability)] : []),
    ...(zeros.kind === 'none' ? [call('withoutZeros')] : []),
    ...(structure.terminal ? [] : [call('withoutTerminal')]),
    ...priorCalls(spec.priors),
  ].join('\n  ');
}

/** It leaves out folders, which may be private, and a function's text, which may name participants. */
export function reportCode({ spec, samples, fitted }: Posterior, options: ReportOptions, format: string): string {
  const { seed, warmup, chains, asked: length = { warmup, draws: fitted.drawCount / chains.length } } = samples;
  const { progress: _progress, signal: _signal, sensitivity, subgroup, ...asked } = options;
  const settings = withoutUnset({
    ...asked,
    subgroup: typeof subgroup === 'function' ? { [inspect.custom]: () => 'yourCondition' } : subgroup,
    sensitivity:
      sensitivity && typeof sensitivity === 'object'
        ? withoutUnset({ warmup: sensitivity.warmup, draws: sensitivity.draws })
        : sensitivity,
  });
  const fit = call('fit', { seed, chains: chains.length, ...length });
  return `const posterior = await ${builderCode(spec)}\n  ${fit};\nawait posterior${call('report', `report.${format}`, settings)};`;
}
