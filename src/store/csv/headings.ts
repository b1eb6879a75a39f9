import { plainSigns, writtenUnit } from "../../base/quantity.js";
import type { WrittenUnit } from "../../base/quantity.js";

/** What the header says of one column. */
export interface Heading {
  readonly index: number;
  /** As written, or `column 2`. */
  readonly text: string;
  /** Its name in lower case, without the unit. */
  readonly words: readonly string[];
  /** The unit as written; empty if there is none. */
  readonly symbol: string;
}

const NO_UNIT =
  /^(?:a\.? ?u\.?|arb\.?(?: ?u(?:nits?|\.)?)?|norm\.?|normali[sz]ed|counts?|1|-|fs|full scale)$/i;

const SPELLED: Readonly<Record<string, string>> = {
  second: "s",
  secs: "s",
  millisecond: "ms",
  msec: "ms",
  microsecond: "us",
  usec: "us",
  mus: "us",
  nanosecond: "ns",
  nsec: "ns",
  hertz: "Hz",
  volt: "V",
  degree: "deg",
  radian: "rad",
  percent: "%",
};

/** Headers come in any letter case. Nobody sweeps millihertz or megaseconds, so none is lost. */
const ANY_CASE = [
  "ps",
  "ns",
  "us",
  "ms",
  "s",
  "sec",
  "Hz",
  "kHz",
  "MHz",
  "GHz",
  "V",
  "mV",
  "uV",
  "dB",
  "dBm",
  "rad",
  "deg",
];

export function unitOf(symbol: string): WrittenUnit | undefined {
  if (NO_UNIT.test(symbol)) return { unit: "", exponent: 0 };
  // The capital of the micro sign is the Greek letter that looks like M.
  const lower = plainSigns(symbol.toLowerCase());
  const spelled = Object.entries(SPELLED).find(([word]) => lower === word || lower === `${word}s`);
  return writtenUnit(
    spelled?.[1] ?? ANY_CASE.find((known) => known.toLowerCase() === lower) ?? symbol,
  );
}

export function isUnit(cell: string): boolean {
  return unitOf(unbracketed(cell)) !== undefined;
}

function unbracketed(text: string): string {
  return text.replace(/^[([]\s*|\s*[)\]]$/g, "");
}

/** No header is longer, and the bound keeps the patterns quick. */
const MAX_LETTERS = 200;

/** Reads `delay (us)`, `delay [us]`, `delay/us`, `delay_us`, `delay in us` and `delayUs`. */
export function headingOf(index: number, written = "", below = ""): Heading {
  const text = written.slice(0, MAX_LETTERS).replace(/\s+/g, " ");
  const spaced = text.replace(/(?<=[a-z]{2})(?=[A-Z])/g, " ");
  const bracketed = /^(.*?) ?[([] ?(?:in )?([^()[\]]*?) ?[)\]]$/.exec(text);
  const suffixed = /^(.+?)(?: in |[ _/,-]+)([^ _/,-]+)$/.exec(spaced);
  // In P(1) and P(e) the brackets are part of the name.
  const isName = bracketed && /^p$/i.test(bracketed[1]!);
  const hasSuffix = suffixed && writtenLike(suffixed[2]!);
  const [, name = spaced, symbol = ""] = (!isName && bracketed) || (hasSuffix && suffixed) || [];
  return {
    index,
    text: text || `column ${index + 1}`,
    words: name.toLowerCase().match(/\p{L}+|\d+/gu) ?? [],
    symbol: symbol || unbracketed(below),
  };
}

/** With no brackets, only a real unit is taken for one: `prob_1` has none. */
function writtenLike(word: string): boolean {
  return !NO_UNIT.test(word) && unitOf(word) !== undefined && !/^(?:d|h|min)$/.test(word);
}
