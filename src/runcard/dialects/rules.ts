import { shown } from "../../files/schema-messages.js";
import type { Translation } from "./translation.js";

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

/** `min_amp_factor`, `max_amp_factor` and `step_amp_factor`. */
export function ampFactors(base: string, baseKey?: string): Rule[] {
  const names = ["min_amp", "max_amp", "step_amp"];
  return names.map((name) => relative(`${name}_factor`, name, base, baseKey));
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
