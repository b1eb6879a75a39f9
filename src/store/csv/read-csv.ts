import { DIMENSION_NAMES } from "../../base/quantity.js";
import type { Unit } from "../../base/units.js";
import type { Table, Tables } from "../../protocols/dataset.js";
import { readSheet } from "./cells.js";
import type { Row, Sheet } from "./cells.js";
import type { Heading } from "./headings.js";
import type { DecimalMark } from "./numbers.js";
import { rolesOf } from "./roles.js";
import type { ColumnChoice, Roles, SweptAxis } from "./roles.js";
import { decimalMarkOf, pointRows, refuseAt, valuesOf } from "./values.js";
import type { Values } from "./values.js";

export interface CsvOptions extends ColumnChoice {
  /** In place of the header's. */
  readonly xUnit?: string;
  readonly decimal?: DecimalMark;
}

export interface CsvData {
  /** By the `target` or `qubit` column; under "" if the file has none. */
  readonly targets: ReadonlyMap<string, Tables>;
  /** What was assumed or left out. */
  readonly notes: readonly string[];
}

/**
 * An axis with no unit is taken to be in the stored one if it reaches this far: a sweep to 200 may
 * as well be in µs or MHz. Under qcal's own name for the column, only the absurd is refused.
 */
const PLAUSIBLE_END: Readonly<Partial<Record<Unit, { named: number; other: number }>>> = {
  ns: { named: 1, other: 1000 },
  Hz: { named: 1e5, other: 1e8 },
};
/** Corrected for readout errors, a probability can pass 1 a little. */
const MAX_PROBABILITY = 1.5;

/** One swept column and what was measured, from a table as a person or an instrument saved it. */
export function readCsv(file: string, axis: SweptAxis, options: CsvOptions = {}): CsvData {
  const sheet = readSheet(file);
  const roles = rolesOf(sheet, axis, options);
  const x = { ...roles.x, symbol: options.xUnit ?? roles.x.symbol };
  const rows = pointRows(sheet, x);
  const used = [x, ...Object.values(roles.measured), roles.error].flatMap((each) => each ?? []);
  const mark = options.decimal ?? decimalMarkOf(sheet, rows, used);
  const read = (heading: Heading): Values => valuesOf(sheet, rows, heading, mark);

  const swept = read(x);
  const notes = checkAxis(sheet, x, swept, axis);
  const measured = measuredColumns(sheet, roles, read);
  const needed = [swept.values, ...Object.values(measured)];
  const kept = [...rows.keys()].filter((row) =>
    needed.every((values) => !Number.isNaN(values[row])),
  );
  const leftOut = sheet.rows.length - kept.length;
  if (kept.length === 0)
    refuseAt(sheet, undefined, "no row has a number in each column that is needed.");
  if (leftOut > 0)
    notes.push(`left out ${leftOut} of ${sheet.rows.length} rows, which lack a number.`);

  const error = roles.error && read(roles.error);
  // Errors of a level in dB do not apply to the magnitude, and errors with gaps cannot weight a fit.
  const isUsable = error && !isLevel(error) && kept.every((row) => error.values[row]! >= 0);
  const table = {
    [axis.column]: swept.values,
    ...measured,
    ...(isUsable && { error: error.values }),
  };
  return { targets: split(table, kept, rows, roles), notes };
}

function checkAxis(sheet: Sheet, x: Heading, { values, unit }: Values, axis: SweptAxis): string[] {
  const refuse = (cause: string): never =>
    refuseAt(
      sheet,
      undefined,
      `"${x.text}" ${cause}. Give its unit in the header or with --x-unit.`,
    );
  const plausible = PLAUSIBLE_END[axis.unit];
  if (unit === axis.unit) return [];
  if (!plausible && (unit === undefined || unit === "V")) return [];
  if (unit !== undefined) {
    refuse(`is ${DIMENSION_NAMES[unit]}, and this operation sweeps ${DIMENSION_NAMES[axis.unit]}`);
  }
  if (x.symbol) refuse(`has the unit "${x.symbol}", which qcal does not know`);
  const end = values.reduce((most, value) => (Math.abs(value) > most ? Math.abs(value) : most), 0);
  const isOwnName = x.words.join("_") === axis.column;
  if (end < plausible![isOwnName ? "named" : "other"]) {
    refuse(`has no unit, and its values, up to ${end}, may not be in ${axis.unit}`);
  }
  return isOwnName ? [] : [`"${x.text}" has no unit, and is read as ${axis.unit}.`];
}

function isLevel({ unit }: Values): boolean {
  return unit === "dB" || unit === "dBm";
}

function measuredColumns(
  sheet: Sheet,
  { measured }: Roles,
  read: (heading: Heading) => Values,
): Table {
  const entries = Object.entries(measured).flatMap(([name, heading]): [string, Float64Array][] => {
    if (!heading) return [];
    const column = read(heading);
    const { values, unit } = column;
    const exceeds = (limit: number): boolean => values.some((value) => Math.abs(value) > limit);
    if (name === "phase" && unit !== "rad" && exceeds(2 * Math.PI + 0.01)) {
      const message = `"${heading.text}" may be in degrees or radians. Write (deg) or (rad) in its header.`;
      refuseAt(sheet, undefined, message);
    }
    if (isLevel(column)) return [[name, values.map((level) => 10 ** (level / 20))]];
    return [[name === "prob" && exceeds(MAX_PROBABILITY) ? "signal" : name, values]];
  });
  return Object.fromEntries(entries);
}

function split(
  table: Table,
  kept: readonly number[],
  rows: readonly Row[],
  roles: Roles,
): Map<string, Tables> {
  const groups = new Map<string, Map<string, number[]>>();
  const label = (row: number, heading?: Heading): string =>
    (heading && rows[row]!.cells[heading.index]) ?? "";
  for (const row of kept) {
    const [target, name] = [label(row, roles.target), label(row, roles.table) || "main"];
    const tables = groups.get(target) ?? new Map<string, number[]>();
    groups.set(target, tables);
    if (!tables.has(name)) tables.set(name, []);
    tables.get(name)!.push(row);
  }
  const select = (members: readonly number[]): Table =>
    Object.fromEntries(
      Object.entries(table).map(([name, values]) => [
        name,
        Float64Array.from(members, (row) => values[row]!),
      ]),
    );
  const tablesOf = (tables: Map<string, number[]>): Tables =>
    Object.fromEntries([...tables].map(([name, members]) => [name, select(members)]));
  return new Map([...groups].map(([target, tables]) => [target, tablesOf(tables)]));
}
