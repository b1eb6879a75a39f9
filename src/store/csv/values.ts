import { InputError } from "../../base/errors.js";
import { inStoredUnit } from "../../base/quantity.js";
import type { Unit } from "../../base/units.js";
import type { Row, Sheet } from "./cells.js";
import { unitOf } from "./headings.js";
import type { Heading } from "./headings.js";
import { isMissing, looksNumeric, readNumber } from "./numbers.js";
import type { DecimalMark } from "./numbers.js";

/** A column in stored units. `unit` is absent where the file names none that we know. */
export interface Values {
  readonly values: Float64Array;
  readonly unit?: Unit;
}

export function refuseAt({ file }: Sheet, line: number | undefined, message: string): never {
  throw new InputError({ place: { file, line }, message });
}

/** The rows that are points: all but a footer, such as a total or an instrument's closing word. */
export function pointRows(sheet: Sheet, x: Heading): Row[] {
  const end = sheet.rows.findLastIndex(({ cells }) => looksNumeric(cells[x.index] ?? ""));
  const rows = sheet.rows.slice(0, end + 1);
  const width = sheet.header.length || sheet.rows[0]!.cells.length;
  const wide = rows.find(({ cells }) => cells.slice(width).some(Boolean));
  if (!wide) return rows;
  return refuseAt(
    sheet,
    wide.line,
    `this row has ${wide.cells.length} cells, and the table has ${width} columns. ` +
      "If its numbers have commas in them, separate the columns with semicolons.",
  );
}

/** One mark for the whole file, told by a cell that can be read in only one way. */
export function decimalMarkOf(
  sheet: Sheet,
  rows: readonly Row[],
  columns: readonly Heading[],
): DecimalMark {
  let unclear: { line: number; cell: string } | undefined;
  for (const { cells, line } of rows) {
    for (const { index } of columns) {
      const cell = cells[index] ?? "";
      const [point, comma] = [readNumber(cell, "point"), readNumber(cell, "comma")];
      if (point?.value === comma?.value) continue;
      if (!point || !comma) return point ? "point" : "comma";
      // Points group thousands only where commas are decimal, and those files use semicolons.
      if (cell.includes(",") || sheet.delimiter === ";") unclear ??= { line, cell };
    }
  }
  if (!unclear) return "point";
  return refuseAt(
    sheet,
    unclear.line,
    `"${unclear.cell}" is ambiguous: its mark may be decimal or group thousands. ` +
      "Add --decimal point or --decimal comma.",
  );
}

/** A missing value becomes NaN. A unit in a cell wins over the header's. */
export function valuesOf(
  sheet: Sheet,
  rows: readonly Row[],
  heading: Heading,
  mark: DecimalMark,
): Values {
  const headed = unitOf(heading.symbol);
  const units = new Set<Unit | undefined>();
  const values = Float64Array.from(rows, ({ cells, line }) => {
    const cell = cells[heading.index] ?? "";
    if (isMissing(cell)) return NaN;
    const reading = readNumber(cell, mark);
    const written = reading?.symbol ? unitOf(reading.symbol) : headed;
    if (!reading || !Number.isFinite(reading.value) || (reading.symbol && !written)) {
      const cause =
        !reading && looksNumeric(cell) ? ` with a decimal ${mark}, as the others are` : "";
      refuseAt(
        sheet,
        line,
        `"${cell}" under "${heading.text}" is not a number${cause}. Correct it, or leave the cell empty.`,
      );
    }
    if (units.add(written?.unit).size > 1) {
      refuseAt(
        sheet,
        line,
        `"${cell}" under "${heading.text}" is not in the unit of the rows above it.`,
      );
    }
    return written ? inStoredUnit(reading.value, written) : reading.value;
  });
  return { values, unit: [...units][0] };
}
