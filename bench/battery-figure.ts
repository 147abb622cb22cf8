import { forest, type Panel, panels } from '../lib/display/charts.js';
import type { Figure } from '../lib/display/figure.js';
import { QUANTITIES, type Quantity } from '../lib/studies/quantities.js';
import { type BatteryRow, distinct, NAMES, seriesOf } from './battery-tables.js';

const TITLES = [
  'Rate ratio',
  'Rate difference',
  "Control arm's mean",
  'Time alive gained',
  'Slope on events',
  'Slope on survival',
];

interface Measure {
  title: string;
  axis: string;
  reference?: number;
  /** The end of the axis, which starts at 0; the largest value unless set. */
  most?: number;
  shows(row: BatteryRow): boolean;
  read(row: BatteryRow): [value: number, mcse: number];
}

const hasEffect = ({ name, truth }: BatteryRow): boolean => truth !== QUANTITIES[name as Quantity].noEffect;

function measuresOf(rows: BatteryRow[]): Measure[] {
  const missRate = (row: BatteryRow): [number, number] => [100 * (1 - row.coverage), 100 * row.coverageMcse];
  const reaches = rows.map(missRate).map(([miss, mcse]) => miss + 2 * mcse);
  const most = Math.min(100, Math.max(10, ...reaches.filter(Number.isFinite)));
  const width = (row: BatteryRow): [number, number] => [row.width, row.widthMcse];
  const onDeath = rows.filter((row) => row.name === 'rmstDifference' && hasEffect(row)).map(({ design }) => design);
  return [
    ...NAMES.map((name, k): Measure => ({
      title: TITLES[k],
      axis: 'Intervals that miss (%)',
      reference: 5,
      most,
      shows: (row) => row.name === name,
      read: missRate,
    })),
    { title: 'Width: rate ratio', axis: 'Mean width', shows: ({ name }) => name === 'ratio', read: width },
    {
      title: 'Width: time alive gained',
      axis: 'Mean width (years)',
      shows: ({ name }) => name === 'rmstDifference',
      read: width,
    },
    {
      title: 'Power',
      axis: 'Intervals that find the effect (%)',
      most: 100,
      shows: (row) => row.name === (onDeath.includes(row.design) ? 'rmstDifference' : 'ratio') && hasEffect(row),
      read: (row) => [100 * row.power, 100 * row.powerMcse],
    },
  ];
}

/** Every panel has every design and series, so that their lines and colours agree. */
function panelOf(rows: BatteryRow[], { title, axis, reference, most, shows, read }: Measure, isFirst: boolean): Panel {
  const points = distinct(rows.map(({ design }) => design)).flatMap((label) =>
    distinct(rows.map(seriesOf)).map((series) => {
      const row = rows.findLast((one) => one.design === label && seriesOf(one) === series && shows(one));
      const [estimate, mcse] = row ? read(row) : [NaN, NaN];
      return {
        label,
        series,
        estimate,
        lower: Math.max(0, estimate - 2 * mcse),
        upper: Math.min(most ?? Infinity, estimate + 2 * mcse),
      };
    }),
  );
  const { data, layout } = forest(points, { title, axis, reference });
  const end = most ?? Math.max(...points.flatMap(({ estimate, upper }) => [estimate, upper]).filter(Number.isFinite));
  const xaxis = { ...layout.xaxis, range: [-0.04 * end, 1.04 * end] };
  return { data, layout: { ...layout, xaxis, yaxis: { ...layout.yaxis, showticklabels: isFirst, showgrid: true } } };
}

/** Each quantity's miss rate by design and model, and under them width and power. */
export function batteryFigure(rows: BatteryRow[]): Figure {
  const plots = measuresOf(rows).map((measure, m) => panelOf(rows, measure, m % 3 === 0));
  return panels(plots, {
    title: '95% intervals in simulated cluster trials from outside the model',
    rowHeight: 25 * distinct(rows.map(({ design }) => design)).length + 20,
    layout: { width: 1000 },
    caption:
      'Bars reach two Monte Carlo errors to each side, and dashed lines mark the promised 5%. A slope is shown where ' +
      'the treatment has no effect on its process. Power is for time alive where treatment acts on death, and ' +
      'otherwise for the rate ratio.',
  });
}
