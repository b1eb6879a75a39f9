import { InputError } from "../../base/errors.js";
import { didYouMean } from "../../base/suggest.js";
import type { Unit } from "../../base/units.js";
import type { Sheet } from "./cells.js";
import { headingOf, unitOf } from "./headings.js";
import type { Heading } from "./headings.js";
import { looksNumeric } from "./numbers.js";

/** The swept column of the protocol. */
export interface SweptAxis {
  readonly column: string;
  readonly unit: Unit;
}

/** Columns by name or by number, counted from 1. `y` may be two: `I,Q` or `magnitude,phase`. */
export interface ColumnChoice {
  readonly x?: string;
  readonly y?: string;
  readonly error?: string;
}

export interface Roles {
  readonly x: Heading;
  /** By the names that protocols read: prob, or signal and perhaps phase, or i and q. */
  readonly measured: Readonly<Partial<Record<"prob" | "signal" | "phase" | "i" | "q", Heading>>>;
  readonly error?: Heading;
  readonly target?: Heading;
  readonly table?: Heading;
}

const SWEPT_WORDS: Readonly<Partial<Record<Unit, RegExp>>> = {
  ns: /^(time|delay|wait|tau|τ|duration|length)s?$|^t$/,
  Hz: /^(freq|freqs|frequency|frequencies|f)$/,
  "": /^(amp|amplitude|gain|flip)s?$/,
};
const ERROR = /^(err|errors?|[xy]err|sigma|σ|std|stdev|stderr|sd|sem|uncertainty)$/;
const PROBABILITY = /^(p|pe|probs?|probability|probabilities|pop|populations?)$/;
const GROUND = /^(0|g|ground|gnd)$/;
const SIGNAL = /^(signal|mag|magnitude|msr|abs|y)$/;
const PHASE = /^(phase|angle)$/;
const IN_PHASE = /^(i|re|real)$/;
const QUADRATURE = /^(q|im|imag|imaginary)$/;
const COUNTER = /^(|index|idx|n|no|row|point|id|unnamed 0|n?shots)$/;

function says({ words }: Heading, pattern: RegExp): boolean {
  return words.some((word) => pattern.test(word));
}

function isProbability(heading: Heading): boolean {
  return says(heading, PROBABILITY) && !says(heading, GROUND);
}

/** Decides which column is which. Where two could be, it asks. */
export function rolesOf(sheet: Sheet, axis: SweptAxis, choice: ColumnChoice): Roles {
  const columns = new Columns(sheet);
  const chosenY = choice.y === undefined ? undefined : columns.chosen("--y", choice.y);
  const [chosenError] = choice.error === undefined ? [] : columns.chosen("--error", choice.error);
  const [chosenX] = choice.x === undefined ? [] : columns.chosen("--x", choice.x);
  const target = columns.label(/^(target|qubit)$/);
  const table = columns.label(/^table$/);
  const errors = columns.takeAll((heading) => says(heading, ERROR));
  const x = chosenX ?? swept(columns, axis);
  const measured = chosenY ? measuredAs(chosenY) : measuredByName(columns);
  // With several measured columns or errors, nothing says which error is whose.
  const isPlain = errors.length === 1 && columns.numeric().length === 0;
  const isOfX = errors.some(({ words }) => words.includes("xerr") || words.includes(x.words[0]!));
  const error = chosenError ?? (isPlain && !isOfX ? errors[0] : undefined);
  return { x, measured, error, target, table };
}

function swept(columns: Columns, axis: SweptAxis): Heading {
  const isOwn = ({ words }: Heading): boolean => words.join("_") === axis.column;
  const hasUnit = ({ symbol }: Heading): boolean =>
    axis.unit !== "" && unitOf(symbol)?.unit === axis.unit;
  const isNamed = (heading: Heading): boolean => says(heading, SWEPT_WORDS[axis.unit] ?? /^$/);
  const found =
    columns.take("--x", isOwn) ??
    columns.take("--x", hasUnit) ??
    columns.take("--x", isNamed) ??
    columns.take("--x", (heading) => says(heading, /^x$/));
  if (found) return found;
  const [first, ...others] = columns.numeric();
  const isMeasured = first && (says(first, PROBABILITY) || says(first, SIGNAL));
  if (first && !isMeasured && others.length <= 1)
    return columns.take("--x", (each) => each === first)!;
  return columns.refuse(`no column is clearly the swept ${axis.column}`, "--x");
}

function measuredByName(columns: Columns): Roles["measured"] {
  const prob = columns.take("--y", isProbability);
  if (prob) return { prob };
  const i = columns.take("--y", (heading) => says(heading, IN_PHASE));
  const q = columns.take("--y", (heading) => says(heading, QUADRATURE));
  if (i && q) return { i, q };
  const phase = columns.take("--y", (heading) => says(heading, PHASE));
  const signal =
    columns.take("--y", (heading) => says(heading, SIGNAL)) ??
    i ??
    q ??
    columns.take("--y", () => true);
  return signal
    ? { signal, phase }
    : columns.refuse("no column is clearly the measured value", "--y");
}

function measuredAs([first, second]: readonly Heading[]): Roles["measured"] {
  if (!second) return isProbability(first!) ? { prob: first } : { signal: first };
  const isPolar = says(second, PHASE) || unitOf(second.symbol)?.unit === "rad";
  return isPolar ? { signal: first, phase: second } : { i: first, q: second };
}

/** The columns that have no role yet. */
class Columns {
  private readonly all: readonly Heading[];
  private free: readonly Heading[];

  constructor(private readonly sheet: Sheet) {
    const { header, subheader, rows } = sheet;
    const width = header.length || rows[0]!.cells.length;
    this.all = Array.from({ length: width }, (_, at) => headingOf(at, header[at], subheader[at]));
    this.free = this.all;
  }

  chosen(flag: string, wanted: string): Heading[] {
    const whole = this.named(wanted);
    const found = whole.length > 0 ? [whole] : wanted.split(",", 2).map((name) => this.named(name));
    if (found.some((matches) => matches.length !== 1)) {
      const hint = didYouMean(
        wanted,
        this.all.map(({ text }) => text),
      );
      this.refuse(
        `${flag} ${wanted} does not name exactly one column.${hint}`.replace(/\.$/, ""),
        flag,
      );
    }
    this.takeAll((heading) => found.flat().includes(heading));
    return found.flat();
  }

  label(name: RegExp): Heading | undefined {
    return this.takeAll(({ words }) => name.test(words.join(" ")))[0];
  }

  /** The one free column of numbers that matches, if there is any. */
  take(flag: string, matches: (heading: Heading) => boolean): Heading | undefined {
    const [found, other] = this.numeric().filter(matches);
    if (other) this.refuse(`both "${found!.text}" and "${other.text}" could be meant`, flag);
    return this.takeAll((heading) => heading === found)[0];
  }

  takeAll(matches: (heading: Heading) => boolean): Heading[] {
    const taken = this.free.filter(matches);
    this.free = this.free.filter((heading) => !matches(heading));
    return taken;
  }

  numeric(): Heading[] {
    const { header, rows } = this.sheet;
    return this.free.filter(
      ({ index, words }) =>
        (header.length === 0 || !COUNTER.test(words.join(" "))) &&
        rows.some(({ cells }) => looksNumeric(cells[index] ?? "")),
    );
  }

  refuse(cause: string, flag: string): never {
    const names = this.all.map(({ text }) => `"${text}"`).join(", ");
    const stop = cause.endsWith("?") ? "" : ".";
    const message = `${cause}${stop} The columns are ${names}: choose with ${flag}, by name or number.`;
    throw new InputError({ place: { file: this.sheet.file }, message });
  }

  private named(name: string): Heading[] {
    const wanted = name.trim().toLowerCase();
    if (/^\d+$/.test(wanted)) return this.all.filter(({ index }) => index + 1 === Number(wanted));
    const exact = this.all.filter(({ text }) => text.toLowerCase() === wanted);
    const bare = headingOf(0, name.trim()).words.join(" ");
    return exact.length > 0
      ? exact
      : this.all.filter(({ words }) => bare && words.join(" ") === bare);
  }
}
