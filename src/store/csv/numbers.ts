import { plainSigns } from "../../base/quantity.js";

export type DecimalMark = "point" | "comma";

/** A cell's number, and the unit written after it. */
export interface Reading {
  readonly value: number;
  readonly symbol: string;
}

const MISSING = /^(?:|nan|none|null|n\/?a|#n\/a|#[a-z/0]+[!?]|-+|—)$/i;
/** No number is longer, and the bound keeps the patterns quick. */
const MAX_LETTERS = 64;

function pattern(mark: string, separator: string): RegExp {
  const whole = `(?:[1-9]\\d{0,2}(?:[${separator} '’]\\d{3})+|\\d[\\d_]*)`;
  const digits = `[-+]?(?:${whole}(?:[${mark}][\\d_]*)?|[${mark}]\\d+)(?:e[-+]?\\d+)?`;
  return new RegExp(`^'?(${digits}) ?([a-z°%]{0,4})$`, "i");
}

const PATTERNS = { point: pattern(".", ","), comma: pattern(",", ".") };

export function isMissing(cell: string): boolean {
  return MISSING.test(cell);
}

/** Nothing if the cell is not a number with this decimal mark. The other mark may group thousands. */
export function readNumber(cell: string, mark: DecimalMark): Reading | undefined {
  if (cell.length > MAX_LETTERS) return undefined;
  const [, digits, symbol = ""] = PATTERNS[mark].exec(plainSigns(cell)) ?? [];
  if (digits === undefined) return undefined;
  const plain =
    mark === "point"
      ? digits.replace(/[, '’_]/g, "")
      : digits.replace(/[. '’_]/g, "").replace(",", ".");
  return { value: Number(plain), symbol };
}

export function looksNumeric(cell: string): boolean {
  return (readNumber(cell, "point") ?? readNumber(cell, "comma")) !== undefined;
}
