// Notebook 9's tables and figures: the saved studies in brief, and beside the paper's Table 1.
import { readFileSync } from 'node:fs';
import { Figure, type StudyResults } from 'bmzdp';

type Line = Record<string, string | number>;

interface Performance {
  biasPercent: number;
  /** A share, from 0 to 1. */
  coverage: number;
}

/** One slope of one method at one size, in both studies. */
export interface Pair {
  here: StudyResults['rows'][number];
  paper: Performance;
}

const sum = (values: number[]): number => values.reduce((total, value) => total + value, 0);
export const mean = (values: number[]): number => sum(values) / values.length;
const distinct = (values: string[]): string[] => Array.from(new Set(values));
const meanCoverage = (rows: Performance[]): string => `${Math.round(100 * mean(rows.map((row) => row.coverage)))}%`;

/** How many fits a study has, and how many fell short. */
export function fitCounts(study: string, { rows }: StudyResults): Line {
  const cells = rows.filter((row) => row.name === 'recurrent[x1]');
  const total = (key: 'fits' | 'notConverged' | 'failed' | 'missing'): number => sum(cells.map((row) => row[key]));
  return {
    study,
    fits: total('fits'),
    'not converged': total('notConverged'),
    failed: total('failed'),
    'not yet run': total('missing'),
  };
}

/** Each row of the study of DGP1, with its row of Table 1. */
export function withTable1({ rows }: StudyResults): Pair[] {
  const lines = readFileSync('../data/studies/paper-table-1.csv', 'utf8').split('\n');
  return rows
    .filter((here) => here.fits > 0)
    .map((here) => {
      const line = lines.find((one) => one.startsWith(`${here.participants},${here.model},${here.name},`))!;
      const [biasPercent, coveragePercent] = line.split(',').slice(-2).map(Number);
      return { here, paper: { biasPercent, coverage: coveragePercent / 100 } };
    });
}

/** One method at one size, slope by slope. */
export function slopeBySlope(pairs: Pair[], model: string, participants: number): Line[] {
  const withError = (value: number, error: number): string => `${value.toFixed(1)} (${error.toFixed(1)})`;
  return pairs
    .filter(({ here }) => here.model === model && here.participants === participants)
    .map(({ here, paper }) => ({
      slope: here.name,
      'bias %, paper': paper.biasPercent.toFixed(1),
      'bias %, here': withError(here.biasPercent, here.biasPercentMcse),
      'coverage %, paper': (100 * paper.coverage).toFixed(1),
      'coverage %, here': withError(100 * here.coverage, 100 * here.coverageMcse),
      fits: here.fits,
    }));
}

/** Each method's mean coverage and absolute bias, over the sizes and over the slopes of one process. */
export function methodByMethod(pairs: Pair[], process: 'recurrent' | 'terminal'): Line[] {
  const bias = (rows: Performance[]): string => `${Math.round(mean(rows.map((row) => Math.abs(row.biasPercent))))}%`;
  return distinct(pairs.map(({ here }) => here.model)).map((model) => {
    const own = pairs.filter(({ here }) => here.model === model && here.name.startsWith(process));
    const [here, paper] = [own.map((pair) => pair.here), own.map((pair) => pair.paper)];
    return {
      [`${process} slopes`]: model,
      'absolute bias, paper': bias(paper),
      'absolute bias, here': bias(here),
      'coverage, paper': meanCoverage(paper),
      'coverage, here': meanCoverage(here),
    };
  });
}

/** A measure here against the same in the paper, with a point for each method, size and slope. */
export function againstPaper(pairs: Pair[], measure: 'Coverage' | 'Bias'): Figure {
  const read = (row: Performance): number => (measure === 'Bias' ? row.biasPercent : 100 * row.coverage);
  const ideal = measure === 'Bias' ? 0 : 95;
  const points = distinct(pairs.map(({ here }) => here.model)).map((model, k) => {
    const own = pairs.filter(({ here }) => here.model === model);
    return {
      name: model,
      mode: 'markers',
      marker: { size: 8, opacity: 0.75, symbol: ['circle', 'square', 'diamond', 'triangle-up', 'x'][k] },
      x: own.map(({ paper }) => read(paper)),
      y: own.map(({ here }) => read(here)),
      text: own.map(({ here }) => `${here.name}, N = ${here.participants}`),
    };
  });
  const dashed = { type: 'line', line: { color: 'grey', dash: 'dash', width: 1 } };
  const layout = {
    title: { text: `${measure}: here and in the paper` },
    xaxis: { title: { text: `${measure} in the paper (%)` } },
    yaxis: { title: { text: `${measure} here (%)` } },
    shapes: [
      { ...dashed, xref: 'paper', x0: 0, x1: 1, y0: ideal, y1: ideal },
      { ...dashed, yref: 'paper', y0: 0, y1: 1, x0: ideal, x1: ideal },
    ],
  };
  return new Figure(points, layout, { caption: 'Dashed lines mark the ideal. Each axis has its own scale.' });
}

/** Mean coverage and bias of one process's slopes, with a row for each design and a column for each method. */
export function designByDesign({ rows }: StudyResults, process: 'recurrent' | 'terminal'): Line[] {
  const slopes = rows.filter((row) => row.name.startsWith(process) && row.fits > 0);
  return distinct(slopes.map((row) => row.design)).map((design) => {
    const line: Line = { [`${process} slopes`]: design };
    for (const model of distinct(slopes.map((row) => row.model))) {
      const own = slopes.filter((row) => row.design === design && row.model === model);
      if (own.length > 0)
        line[model] = `${meanCoverage(own)}; bias ${Math.round(mean(own.map((row) => row.biasPercent)))}%`;
    }
    return line;
  });
}
