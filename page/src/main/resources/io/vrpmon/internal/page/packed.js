// Reads the data that a report carries, as SingleFile and PackedTable wrote it.

export async function readData(node) {
  const text = atob(node.textContent);
  const bytes = new Uint8Array(text.length).map((_, i) => text.charCodeAt(i));
  return new Response(new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"))).json();
}

export function unpack(column) {
  if (Array.isArray(column)) return column;
  const scale = 10 ** column.decimals;
  let sum = 0;
  return column.steps.map((step) => (step == null ? null : (sum += step) / scale));
}

export const isoDate = (day) => new Date(day * 86_400_000).toISOString().slice(0, "yyyy-mm-dd".length);

/** A table whose rows have a day, counted from 1970, and perhaps a time in seconds. */
export class DayTable {
  #packed;
  #columns;

  constructor(packed) {
    this.#packed = packed;
  }

  get columns() {
    return (this.#columns ??= { day: [], ...Object.fromEntries(Object.entries(this.#packed).map(([name, column]) => [name, unpack(column)])) });
  }

  /** A row as a record of the service's API. */
  row(index) {
    const { day, second, ...fields } = Object.fromEntries(Object.entries(this.columns).map(([name, values]) => [name, values[index] ?? null]));
    return { ...fields, date: isoDate(day), time: second && new Date(1000 * second).toISOString() };
  }

  rows() {
    return this.columns.day.map((_, i) => this.row(i));
  }

  on(date) {
    const wanted = Date.parse(date) / 86_400_000;
    return this.columns.day.flatMap((day, i) => (day === wanted ? [this.row(i)] : []));
  }
}
