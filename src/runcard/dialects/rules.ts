import { shown } from "../../files/schema-messages.js";
import type { Spot } from "../spot.js";

/** What a rule may see and do. */
export interface Translation {
  /** The rule's own key in the runcard, for errors and warnings. */
  readonly spot: Spot;
  /** Gives one of our parameters a value; undefined, after an error, only stops a second one. */
  readonly put: (name: string, value: unknown) => void;
  /** The value of another key, as it was written. */
  readonly written: (key: string) => unknown;
  /** Makes each of the action's qubits a pair with this one. */
  readonly pairWith: (qubit: string) => void;
}

/** Turns one of Qibocal's other spellings into ours. It applies when its key was written. */
export interface Rule {
  readonly key: string;
  /** For `qcal list`, the reference and editors. */
  readonly meaning: string;
  readonly apply: (value: unknown, translation: Translation) => void;
}

/** Rules by protocol name. A protocol's `_signal` and `_sequences` variants share its rules. */
export type Dialect = Readonly<Record<string, readonly Rule[]>>;

export function renamed(key: string, name: string): Rule {
  return { key, meaning: `Same as ${name}`, apply: (value, { put }) => put(name, value) };
}

/** Accepted with a warning that gives the reason. */
export function ignored(key: string, reason: string): Rule {
  return {
    key,
    meaning: `Ignored: ${reason}`,
    apply: (_, { spot }) => spot.warn(`"${key}" is ignored: ${reason}.`),
  };
}

/**
 * A multiple of `base`, an expression over the target's parameters. Where the action writes
 * `baseKey`, that is the base: put its own rule after this one.
 */
export function relative(key: string, name: string, base: string, baseKey?: string): Rule {
  return {
    key,
    meaning: `${name} as a multiple of ${baseKey ? `${baseKey}, or else ` : ""}${base}`,
    apply: (factor, { put, written, spot }) => {
      const scale = (baseKey === undefined ? undefined : written(baseKey)) ?? base;
      if (isOperand(factor) && isOperand(scale)) put(name, `${term(factor)} * ${term(scale)}`);
      else put(name, spot.refuse(`${key} must be a number, but is ${shown(factor)}.`));
    },
  };
}

/** `min_amp_factor`, `max_amp_factor` and `step_amp_factor`. A multiple past full scale ends there. */
export function ampFactors(base: string, baseKey?: string): Rule[] {
  const rule = (name: string): Rule => relative(`${name}_factor`, name, base, baseKey);
  return [rule("min_amp"), withinFullScale(rule("max_amp")), rule("step_amp")];
}

function withinFullScale({ key, meaning, apply }: Rule): Rule {
  return {
    key,
    meaning: `${meaning}, up to full scale`,
    apply: (factor, translation) =>
      apply(factor, {
        ...translation,
        put: (name, value) => translation.put(name, isOperand(value) ? `min(1, ${value})` : value),
      }),
  };
}

/** A key that only other rules read, such as the base of `relative`. */
export function consumed(key: string, meaning: string): Rule {
  return { key, meaning, apply: () => undefined };
}

export type Operand = string | number;

export function isOperand(value: unknown): value is Operand {
  return typeof value === "number" || typeof value === "string";
}

/** The value as a part of a longer expression. */
export function term(value: Operand): string {
  return /^[\w.]+$/.test(String(value)) ? String(value) : `(${value})`;
}
