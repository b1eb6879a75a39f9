import { isOperand, term } from "./rules.js";
import type { Operand, Rule } from "./rules.js";

/** A range from either side. Each part is a number or an expression. */
interface Range {
  readonly start: Operand;
  readonly end: Operand;
  readonly step: Operand;
  readonly width: Operand;
  /** Absent where it is the protocol's own. */
  readonly centre?: Operand;
}

const FORMS = "[start, end, step], [linspace, start, end, points] or [window, centre, width, step]";
const CENTRED_FORMS = "[center, width, step] or [asym, [below, above], step]";

/** Qibocal's forms by label. In those that begin with "lin", the last number counts points. */
function rangeOf(value: unknown, ownCentre?: string): Range | undefined {
  if (!Array.isArray(value)) return undefined;
  const label = /^(linspace|(lin)?(window|center|asym))$/.exec(String(value[0]))?.[0] ?? "";
  const parts: unknown[] = label.endsWith("asym") ? value.flat() : value;
  const numbers = parts.slice(label ? 1 : 0);
  if (!numbers.every(isOperand)) return undefined;
  if (numbers.length !== (label.endsWith("center") ? 2 : 3)) return undefined;
  if (/center|asym/.test(label) && ownCentre === undefined) return undefined;
  const span = spanOf(label, numbers[0]!, numbers[1]!, ownCentre!);
  const last = numbers.at(-1)!;
  const step = label.startsWith("lin") ? `${term(span.width)} / (${term(last)} - 1)` : last;
  return { ...span, step };
}

function spanOf(label: string, a: Operand, b: Operand, ownCentre: string): Omit<Range, "step"> {
  const around = (centre: Operand, width: Operand): Omit<Range, "step"> => ({
    start: `${term(centre)} - ${term(width)} / 2`,
    end: `${term(centre)} + ${term(width)} / 2`,
    width,
  });
  if (label.endsWith("window")) return { ...around(a, b), centre: a };
  if (label.endsWith("center")) return around(ownCentre, a);
  const isAsymmetric = label.endsWith("asym");
  const start = isAsymmetric ? `${ownCentre} - ${term(a)}` : a;
  const end = isAsymmetric ? `${ownCentre} + ${term(b)}` : b;
  const [low, high] = [term(start), term(end)];
  return { start, end, width: `${high} - ${low}`, centre: `(${low} + ${high}) / 2` };
}

/**
 * One list in place of several parameters. `names` says which of ours takes each part of the range.
 * `ownCentre` is the platform's parameter that a `center` or `asym` range lies around.
 */
export function range(
  key: string,
  names: Partial<Record<keyof Range, string>>,
  ownCentre?: string,
): Rule {
  const forms = ownCentre ? `${FORMS}, or ${CENTRED_FORMS}` : FORMS;
  return {
    key,
    meaning: `${Object.values(names).join(", ")} as one range`,
    apply: (value, { put, spot }) => {
      const parts = rangeOf(value, ownCentre);
      if (!parts) spot.refuse(`${key} must be ${forms}.`);
      for (const [part, name] of Object.entries(names)) {
        const given = parts?.[part as keyof Range];
        if (!parts || given !== undefined) put(name, given);
      }
    },
  };
}

/** `key: [start, end, step]` for `<stem>_start`, `<stem>_end` and `<stem>_step`. */
export function triple(key: string, stem: string): Rule {
  return range(key, { start: `${stem}_start`, end: `${stem}_end`, step: `${stem}_step` });
}
