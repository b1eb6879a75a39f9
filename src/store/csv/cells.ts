import { parse } from "csv-parse/sync";
import { InputError, messageOf } from "../../base/errors.js";
import { LIMITS } from "../../base/limits.js";
import { readText } from "../../files/text.js";
import { isUnit } from "./headings.js";
import { isMissing, looksNumeric } from "./numbers.js";

export interface Row {
  readonly cells: readonly string[];
  readonly line: number;
}

/** The table in a file, without its title, comments and blank rows. */
export interface Sheet {
  readonly file: string;
  readonly delimiter: string;
  /** Empty where the file has no header. */
  readonly header: readonly string[];
  /** The row between the header and the numbers, which may give units. */
  readonly subheader: readonly string[];
  readonly rows: readonly Row[];
}

/** A comma comes late, as it may be a decimal mark. */
const DELIMITERS = ["\t", ";", "|", ",", " "];
const SNIFFED_LINES = 200;
/** So many rows of numbers in a row are the table, and not a line of its preamble. */
const ROWS_OF_A_TABLE = 3;
const COMMENT = /^\s*(?:#(?!N\/A|[A-Z/0]+[!?])|%|!|\/\/)\s*/;

/** The East Asian forms of ASCII. */
const FULL_WIDTH = /[\uff01-\uff5e]/g;

export function readSheet(file: string): Sheet {
  const written = readText(file).replace(FULL_WIDTH, (sign) => sign.normalize("NFKC"));
  const [hint = "", named] = /^"?sep=(.)"?\n/i.exec(written) ?? [];
  const lines = (hint ? `\n${written.slice(hint.length)}` : written).split("\n");
  if (lines.length > LIMITS.sweepPoints) {
    const message = `its ${lines.length} rows are past the limit of ${LIMITS.sweepPoints}.`;
    throw new InputError({ place: { file }, message });
  }
  const delimiter = named ?? sniffDelimiter(lines.slice(0, SNIFFED_LINES));
  const isComment = ({ line }: Row): boolean => COMMENT.test(lines[line - 1]!);
  let all: Row[];
  try {
    all = parseRows(lines, delimiter);
  } catch (error) {
    throw new InputError({
      place: { file },
      message: `this is not valid CSV: ${messageOf(error)}.`,
    });
  }

  const isData = (row: Row): boolean => holdsNumbers(row) && !isComment(row);
  const block = all.findIndex((_, at) => all.slice(at, at + ROWS_OF_A_TABLE).every(isData));
  const start = block < 0 ? all.findIndex(isData) : block;
  if (start < 0) {
    const message =
      "no row holds two numbers. Give a column for the swept value and one for the measured, " +
      "separated by commas, semicolons or tabs.";
    throw new InputError({ place: { file }, message });
  }
  const above = all.slice(0, start);
  const labels = above.filter(isLabels);
  const last = labels.at(-1);
  const hasUnits = labels.length > 1 && last!.cells.every((cell) => !cell || isUnit(cell));
  const header = (hasUnits ? labels.at(-2) : last)?.cells ?? [];
  const first = last ? above.indexOf(last) + 1 : all.findIndex(isData);
  const isRepeat = ({ cells }: Row): boolean =>
    cells.length === header.length && cells.every((cell, at) => cell === header[at]);
  const rows = all.slice(first).filter((row) => !isComment(row) && !isRepeat(row));
  return { file, delimiter, header, subheader: hasUnits ? last!.cells : [], rows };
}

/** A title has one cell, and a header has one for each column. */
function isLabels({ cells }: Row): boolean {
  const filled = cells.filter(Boolean);
  const isWide = filled.length > 1 || (cells.length > 1 && filled.every(isUnit));
  return isWide && !filled.some(looksNumeric) && !filled.every(isMissing);
}

function holdsNumbers({ cells }: Row): boolean {
  return cells.filter(looksNumeric).length >= 2;
}

function sniffDelimiter(lines: readonly string[]): string {
  const scores = DELIMITERS.map((delimiter) => {
    try {
      return parseRows(lines, delimiter).filter(holdsNumbers).length;
    } catch {
      return 0;
    }
  });
  // "1,5;0,25" also splits into numbers at its commas, so an earlier delimiter need not do best.
  const best = Math.max(...scores);
  return DELIMITERS.find((_, index) => scores[index]! > best / 2) ?? ",";
}

/** A unit in brackets stays with the name before it. */
function spacesAsTabs(line: string): string {
  return line
    .trim()
    .replace(/\s+/g, "\t")
    .replace(/\t(?=[([])/g, " ");
}

/** NumPy writes the header as a comment, so comments are read too. */
function parseRows(lines: readonly string[], delimiter: string): Row[] {
  const text = lines.map((line) => {
    const plain = COMMENT.test(line) ? line.replace(COMMENT, "").replaceAll('"', "") : line;
    return delimiter === " " ? spacesAsTabs(plain) : plain;
  });
  const rows: Row[] = [];
  parse(text.join("\n"), {
    delimiter: delimiter === " " ? "\t" : delimiter,
    record_delimiter: "\n",
    relax_column_count: true,
    relax_quotes: true,
    skip_empty_lines: true,
    on_record: (record: string[], { lines: line }) => {
      const cells = record.map((cell) =>
        cell
          .trim()
          .replace(/^"(.*)"$/s, "$1")
          .trim(),
      );
      if (cells.some(Boolean)) rows.push({ cells, line });
      return null;
    },
  });
  return rows;
}
