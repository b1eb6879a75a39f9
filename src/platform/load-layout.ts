import { basename, dirname, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import type { DataPath, Problem } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import type { SourceDocument } from "../files/document.js";
import { checkedValue } from "../files/schema.js";
import { boundsSchema, LAYOUT_SCHEMA } from "./layout-schema.js";
import { PAIR_PARAMETERS, parameterInfo, QUBIT_PARAMETERS } from "./parameters.js";
import { pairKey } from "./platform.js";
import type { PairLayout, ParameterBounds, PlatformLayout } from "./platform.js";

type Id = string | number;

interface WrittenLayout extends Omit<PlatformLayout, "name" | "qubits" | "pairs"> {
  name?: string;
  qubits: Id[];
  pairs: ([Id, Id] | { qubits: [Id, Id]; coupler: boolean })[];
}

type Report = (path: DataPath, message: string) => void;

/** The checked content of platform.yml. */
export function layoutOf(document: SourceDocument): PlatformLayout {
  const written = checkedValue<WrittenLayout>(document, LAYOUT_SCHEMA);
  const problems: Problem[] = [];
  const report: Report = (path, message) =>
    problems.push({ message, place: document.placeOf(path, "key") });

  const qubits = written.qubits.map(String);
  const pairs = written.pairs.map((pair): PairLayout => {
    const { qubits: ids, coupler } = Array.isArray(pair) ? { qubits: pair, coupler: false } : pair;
    return { qubits: [String(ids[0]), String(ids[1])], coupler };
  });
  checkQubits(qubits, report);
  checkPairs(pairs, new Set(qubits), report);
  const owners = new Set([...qubits, ...pairs.map(pairKey)]);
  const bounds = Object.keys(written.bounds).map(
    (key) => [key, readBounds(document, key, owners, report)] as const,
  );
  if (problems.length > 0) throw new InputError(problems);

  const { driver, driver_options, resonator_type, limits } = written;
  const name = written.name ?? basename(dirname(resolve(document.file)));
  const wiring = { driver, driver_options, qubits, pairs, resonator_type, limits };
  return { name, ...wiring, bounds: Object.fromEntries(bounds) };
}

function checkQubits(qubits: readonly string[], report: Report): void {
  const seen = new Set<string>();
  qubits.forEach((id, index) => {
    const path = ["qubits", index];
    if (seen.has(id)) report(path, `qubit ${id} is listed twice. Remove one.`);
    if (id === "") report(path, "a qubit's id cannot be empty.");
    if (id.includes("-")) report(path, `"-" joins the ids of a pair, so rename qubit "${id}".`);
    seen.add(id);
  });
}

function checkPairs(pairs: readonly PairLayout[], qubits: Set<string>, report: Report): void {
  const seen = new Set<string>();
  pairs.forEach((pair, index) => {
    const path = ["pairs", index];
    const [first, second] = pair.qubits;
    for (const id of pair.qubits.filter((each) => !qubits.has(each))) {
      report(path, `qubit ${id} is not in "qubits".${didYouMean(id, qubits)}`);
    }
    if (first === second) report(path, "a pair needs two different qubits.");
    if (seen.has(pairKey(pair))) report(path, `pair ${pairKey(pair)} is listed twice. Remove one.`);
    seen.add(`${first}-${second}`).add(`${second}-${first}`);
  });
}

/** A bound that matched nothing would protect nothing, so its key must name a real parameter. */
function readBounds(
  document: SourceDocument,
  key: string,
  owners: Set<string>,
  report: Report,
): ParameterBounds {
  const path = ["bounds", key];
  const dot = key.lastIndexOf(".");
  const [owner, name] = [key.slice(0, dot), key.slice(dot + 1)];
  if (dot >= 0 && !owners.has(owner)) {
    report(path, `there is no qubit or pair "${owner}".${didYouMean(owner, owners)}`);
  }
  const info = parameterInfo(name);
  if (!info) {
    const known = Object.keys({ ...QUBIT_PARAMETERS, ...PAIR_PARAMETERS });
    report(path, `there is no parameter "${name}" to bound.${didYouMean(name, known)}`);
    return {};
  }
  const bounds = checkedValue<ParameterBounds>(document, boundsSchema(info.unit), path);
  if (bounds.min! > bounds.max!) report(path, `the min of ${key} is above its max. Swap them.`);
  return bounds;
}
