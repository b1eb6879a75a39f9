import { existsSync } from "node:fs";
import { resolve } from "node:path";
import { InputError } from "../base/errors.js";
import type { DataPath, Problem } from "../base/errors.js";
import { loadExpressions } from "../base/expression/index.js";
import type { JsonSchema } from "../base/json-schema.js";
import { parseQuantity } from "../base/quantity.js";
import type { Part } from "../files/document.js";
import { readJson } from "../files/json.js";
import { normalise, plainLeaf, typesOf } from "../files/schema-walk.js";
import { schemaFaults } from "../files/schema.js";
import { MissingParameter } from "../platform/parameters.js";
import type { Platform, Target } from "../platform/platform.js";
import { compileFormula } from "../platform/formula.js";
import type { Formula } from "../platform/formula.js";
import type { Locator, Resolver } from "./plan.js";
import type { Spot } from "./spot.js";
import { unknownQubit } from "./targets.js";

type Values = Record<string, unknown>;

export interface WrittenValues {
  /** The mapping that holds them. */
  readonly spot: Spot;
  readonly entries: ReadonlyMap<string, Spot>;
  readonly schema: JsonSchema;
  /** What messages call the mapping. */
  readonly subject: string;
}

/** Whether an earlier action may give this target a value that it now lacks. */
export type MayGain = (target: Target) => boolean;

export interface Surroundings {
  /** Absent where it could not be loaded; what does not depend on it is still checked. */
  readonly platform?: Platform;
  readonly targets: readonly Target[];
  /** Where a file that a parameter names is looked for first. */
  readonly folder: string;
  readonly mayGain: MayGain;
}

export interface ReadValues {
  readonly resolve: Resolver<Values>;
  readonly placeOf: Locator;
  /** The values, with NaN in the place of each expression. */
  readonly constants: Values;
}

/** An expression's text, then its code, in the place of a number. */
interface Slot {
  readonly path: DataPath;
  readonly schema: JsonSchema;
  readonly text: string;
  formula?: Formula;
}

/** A value that is missing for now, at the place of the expression that needs it. */
export class PendingValue extends InputError {
  constructor(
    readonly missing: MissingParameter,
    problem: Problem,
  ) {
    super(problem);
  }
}

/** Checks a mapping of parameters now, and gives what works them out for a target later. */
export async function readValues(
  written: WrittenValues,
  around: Surroundings,
): Promise<ReadValues> {
  const reader = new ValueReader(written, around);
  await reader.check();
  return {
    resolve: (target, platform) => reader.resolve(target, platform),
    constants: reader.template,
    placeOf: (path) => reader.spotOf(path).place(),
  };
}

class ValueReader {
  private readonly slots: Slot[] = [];
  /** Paths whose problem has been noted, or whose value is not known yet. */
  private readonly settled = new Set<string>();
  readonly template: Values;

  constructor(
    private readonly written: WrittenValues,
    private readonly around: Surroundings,
  ) {
    const entries = [...written.entries].map(([name, { value }]) => [name, value] as const);
    for (const [name, value] of entries) if (value === undefined) this.settle([name]);
    const leaf = this.readLeaf.bind(this);
    this.template = normalise(Object.fromEntries(entries), written.schema, leaf) as Values;
  }

  spotOf([name, ...rest]: DataPath): Spot {
    return this.written.entries.get(String(name))?.at(...rest) ?? this.written.spot.at("");
  }

  async check(): Promise<void> {
    const { schema, subject } = this.written;
    // Any number will do for an expression here, and a usual one spares the loading of ajv.
    const values = this.filled(() => 1);
    for (const { message, path, part } of schemaFaults(values, schema, subject)) {
      if (!this.settled.has(JSON.stringify(path))) this.refuse(path, message, part);
    }
    if (this.slots.length === 0) return;
    await loadExpressions();
    for (const slot of this.slots) {
      try {
        slot.formula = compileFormula(slot.text, slot.schema.unit!);
        this.tryOnTargets(slot);
      } catch (error) {
        this.spotOf(slot.path).adopt(error);
      }
    }
  }

  resolve(target: Target, platform: Platform): Values {
    return this.filled((slot) => this.evaluate(slot, target, platform));
  }

  private filled(valueOf: (slot: Slot) => number): Values {
    return this.slots.reduce<unknown>(
      (values, slot) => withValue(values, slot.path, valueOf(slot)),
      this.template,
    ) as Values;
  }

  private tryOnTargets(slot: Slot): void {
    const { platform, targets, mayGain } = this.around;
    for (const target of targets) {
      try {
        this.evaluate(slot, target, platform!);
      } catch (error) {
        if (!(error instanceof PendingValue && mayGain(target))) throw error;
      }
    }
  }

  private evaluate({ formula, path, schema, text }: Slot, target: Target, on: Platform): number {
    const at = (message: string): Problem => ({ message, place: this.spotOf(path).place() });
    let value: number;
    try {
      value = formula!(target, on);
    } catch (error) {
      if (error instanceof MissingParameter) throw new PendingValue(error, at(error.message));
      throw error instanceof InputError ? new InputError(at(error.message)) : error;
    }
    if (!typesOf(schema).includes("number")) value = Math.round(value);
    const [fault] = schemaFaults(value, schema, `"${text}" for ${target.key}`);
    if (fault) throw new InputError(at(fault.message));
    return value;
  }

  private readLeaf(written: unknown, schema: JsonSchema, path: DataPath): unknown {
    if (schema.format === "qubit") return this.qubit(written, path);
    if (schema.format === "json-file") return this.file(written, path);
    const value = plainLeaf(written, schema);
    if (!isExpression(value, schema)) return value;
    this.slots.push({ path, schema, text: value });
    this.settle(path);
    return NaN;
  }

  private qubit(value: unknown, path: DataPath): unknown {
    if (typeof value !== "string" && typeof value !== "number") return value;
    const layout = this.around.platform?.layout;
    const id = String(value);
    if (layout && !layout.qubits.includes(id)) this.refuse(path, unknownQubit(id, layout));
    return id;
  }

  /** The content is stored with the data, so that a later fit needs no other file. */
  private file(value: unknown, path: DataPath): unknown {
    if (typeof value !== "string") return value;
    const file = [resolve(this.around.folder, value), value].find((each) => existsSync(each));
    try {
      if (file !== undefined) return readJson(file).value;
      this.refuse(path, `there is no file "${value}" beside the runcard or in this folder.`);
    } catch (error) {
      this.spotOf(path).adopt(error);
    }
    return value;
  }

  private settle(path: DataPath): void {
    this.settled.add(JSON.stringify(path));
  }

  private refuse(path: DataPath, message: string, part?: Part): void {
    this.spotOf(path).refuse(message, part);
  }
}

/** A quantity of the wrong dimension, or a decimal comma, gets the schema's plainer message. */
function isExpression(value: unknown, schema: JsonSchema): value is string {
  if (typeof value !== "string" || schema.unit === undefined) return false;
  if (typesOf(schema).includes("string")) return false;
  return value.trim() !== "" && !parseQuantity(value) && !/^[-+]?[\d.]+,\d/.test(value);
}

/** A copy with one value replaced, which shares all that is not on the path. */
function withValue(parent: unknown, [step, ...rest]: DataPath, value: number): unknown {
  if (step === undefined) return value;
  if (Array.isArray(parent)) {
    return parent.with(Number(step), withValue(parent[Number(step)], rest, value));
  }
  const mapping = parent as Values;
  return { ...mapping, [step]: withValue(mapping[step], rest, value) };
}
