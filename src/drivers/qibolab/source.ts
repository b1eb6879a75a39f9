// source.json ties an imported platform to the lab's folder, whatever its driver is.
import { existsSync } from "node:fs";
import { join, resolve } from "node:path";
import { InputError } from "../../base/errors.js";
import type { Problem } from "../../base/errors.js";
import type { JsonSchema } from "../../base/json-schema.js";
import { readJson } from "../../files/json.js";
import { schemaProblems } from "../../files/schema.js";
import type { Owner } from "../../platform/parameters.js";
import type { Platform, PlatformLayout } from "../../platform/platform.js";
import type { Binding, Values } from "./binding.js";
import { Lab } from "./lab.js";
import type { Edit } from "./lab.js";
import { pairBindings } from "./pair-bindings.js";
import { labContext, qubitBindings } from "./qubit-bindings.js";
import { SOURCE_FILE } from "./source-file.js";

/** By kind of owner, then by id. */
export type LabValues = Record<Owner["kind"], Record<string, Values>>;

/** What one write-back replaced, so that a rollback also restores errors and second copies. */
export interface Replaced {
  readonly values: Values;
  readonly edits: readonly Edit[];
}

export interface Source {
  readonly format: 1;
  /** The Qibolab folder; a relative path starts at the platform's. */
  readonly folder: string;
  /** What the lab's files held when qcal last read or wrote each value. */
  readonly seen: LabValues;
  /** By owner and first parameter of a binding, latest last. */
  readonly replaced?: Record<string, readonly Replaced[]>;
}

const OWNERS: JsonSchema = { type: "object", additionalProperties: { type: "object" } };
const SCHEMA: JsonSchema = {
  type: "object",
  properties: {
    format: { enum: [1] },
    folder: { type: "string" },
    seen: {
      type: "object",
      properties: { qubits: OWNERS, pairs: OWNERS },
      required: ["qubits", "pairs"],
    },
    replaced: { type: "object", additionalProperties: { type: "array" } },
  },
  required: ["format", "folder", "seen"],
};

export function readSource(platformFolder: string): Source | undefined {
  const file = join(platformFolder, SOURCE_FILE);
  if (!existsSync(file)) return undefined;
  const document = readJson(file);
  const problems = schemaProblems(document, SCHEMA);
  if (problems.length > 0) throw new InputError(problems);
  return document.value as Source;
}

/** A NaN that a rollback must put back stays NaN: a null in its place might not load. */
export function sourceText(source: Source): string {
  const marked = (_: string, value: unknown): unknown =>
    typeof value === "number" && !Number.isFinite(value) ? `\0${value}` : value;
  return `${JSON.stringify(source, marked, 2).replace(/"\\u0000(NaN|-?Infinity)"/g, "$1")}\n`;
}

export function openLab(platform: Platform, source: Source): Lab {
  const folder = resolve(platform.folder, source.folder);
  if (existsSync(join(folder, "parameters.json"))) return new Lab(folder);
  throw new InputError({
    message:
      `the platform was imported from ${folder}, which now has no parameters.json. ` +
      'Correct "folder" in this file, or delete the file to stop writing to the lab\'s.',
    place: { file: join(platform.folder, SOURCE_FILE) },
  });
}

type Chip = Pick<PlatformLayout, "qubits" | "pairs" | "limits">;

export function bindingsOf(lab: Lab, { qubits, pairs, limits }: Chip): Binding[] {
  const context = labContext(lab, limits.sampling_rate);
  return [
    ...qubits.flatMap((id) => qubitBindings(lab, id, context)),
    ...pairs.flatMap((pair) => pairBindings(lab, pair.qubits)),
  ];
}

export function readValues(lab: Lab, chip: Chip): LabValues {
  const owners = { qubits: new Map<string, Values>(), pairs: new Map<string, Values>() };
  for (const binding of bindingsOf(lab, chip)) {
    const { kind, id } = binding.owner;
    const known = Object.entries(binding.read()).filter(([, value]) => value !== undefined);
    owners[kind].set(id, Object.assign(owners[kind].get(id) ?? {}, Object.fromEntries(known)));
  }
  return { qubits: Object.fromEntries(owners.qubits), pairs: Object.fromEntries(owners.pairs) };
}

export interface Difference {
  readonly owner: Owner;
  readonly parameter: string;
  readonly from: Values[string];
  readonly to: Values[string];
}

/** JSON has no -0, so a stored value may come back as 0. */
export function sameValue(a: Values[string], b: Values[string]): boolean {
  return a === b || (Array.isArray(a) && JSON.stringify(a) === JSON.stringify(b));
}

/** For the owners that `after` has. */
export function differences(before: LabValues, after: LabValues): Difference[] {
  return (["qubits", "pairs"] as const).flatMap((kind) =>
    Object.entries(after[kind]).flatMap(([id, now]) => {
      const then = before[kind][id] ?? {};
      return Object.keys({ ...then, ...now })
        .filter((parameter) => !sameValue(then[parameter], now[parameter]))
        .map((name) => ({ owner: { kind, id }, parameter: name, from: then[name], to: now[name] }));
    }),
  );
}

export function ownerName({ kind, id }: Owner): string {
  return `${kind === "qubits" ? "qubit" : "pair"} ${id}`;
}

export function describeDrift({ owner, parameter, from, to }: Difference): string {
  const isList = Array.isArray(from) || Array.isArray(to);
  const values = isList ? "" : ` from ${String(from ?? "nothing")} to ${String(to ?? "nothing")}`;
  return `the lab has changed ${parameter} of ${ownerName(owner)}${values}`;
}

export function refreshHint(lab: Lab, platform: Platform): string {
  return `"qcal import ${lab.folder} -o ${platform.folder} --force" takes the lab's values.`;
}

const LISTED_DRIFTS = 5;

/** What has changed in the lab's files since qcal last saw them. */
export function driftWarnings(platform: Platform): Problem[] {
  try {
    const source = readSource(platform.folder);
    if (!source) return [];
    const lab = openLab(platform, source);
    const drifts = differences(source.seen, readValues(lab, platform.layout));
    if (drifts.length === 0) return [];
    const listed = drifts.slice(0, LISTED_DRIFTS).map(describeDrift);
    if (drifts.length > LISTED_DRIFTS) listed.push(`and ${drifts.length - LISTED_DRIFTS} more`);
    const message = `${listed.join("; ")}. qcal still uses its own. ${refreshHint(lab, platform)}`;
    return [{ message }];
  } catch (error) {
    if (error instanceof InputError) return [...error.problems];
    throw error;
  }
}
