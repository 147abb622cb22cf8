const CELLS = 90;

/**
 * The points of a scatter plot, less those that another would hide, so that a large trial's figure stays small.
 * `all` are the items that set the axes' ranges.
 */
export function distinctPoints<Item>(
  items: readonly Item[],
  place: (item: Item) => [number, number],
  all: readonly Item[] = items,
): { x: number[]; y: number[] } {
  const finite = (some: readonly Item[]): [number, number][] =>
    some.map(place).filter(([x, y]) => Number.isFinite(x + y));
  const extent = finite(all);
  const [width, height] = [0, 1].map((k) => {
    const values = Float64Array.from(extent, (point) => point[k]).sort();
    return (values[values.length - 1] - values[0]) / CELLS || 1;
  });
  const cells = new Map(finite(items).map(([x, y]) => [`${Math.round(x / width)} ${Math.round(y / height)}`, [x, y]]));
  const [x, y] = [0, 1].map((k) => [...cells.values()].map((point) => Number(point[k].toPrecision(5))));
  return { x, y };
}
