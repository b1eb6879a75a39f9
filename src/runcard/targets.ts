import { InputError } from "../base/errors.js";
import { didYouMean } from "../base/suggest.js";
import { shown } from "../files/schema-messages.js";
import { parseYaml } from "../files/yaml.js";
import { findPair, pairKey, targetOf } from "../platform/platform.js";
import type { PlatformLayout, Target } from "../platform/platform.js";
import type { Operation } from "../protocols/protocol.js";
import type { Spot } from "./spot.js";

/** Qubits, pairs and groups as the user named them, before an operation gives them its kind. */
export interface Selection {
  readonly targets: readonly Target[];
  readonly spot: Spot;
}

/** A long list in a message hides the point. */
const MAX_LISTED = 12;

function listed(names: readonly string[]): string {
  const more = names.length > MAX_LISTED ? ", ..." : "";
  return names.slice(0, MAX_LISTED).join(", ") + more || "none";
}

export function unknownQubit(id: string, { name, qubits }: PlatformLayout): string {
  const hint = /^\d+$/.test(id) ? "" : didYouMean(id, qubits);
  return `platform ${name} has no qubit "${id}".${hint} Its qubits: ${listed(qubits)}.`;
}

/** The list that `--targets` stands for: `0,1`, `0-2 1-2` or `[[0, 2]]`. */
export function parseTargetList(text: string): unknown {
  if (text.trim().startsWith("[")) return parseYaml(text, "--targets").value;
  const names = text.split(/[\s,]+/).filter(Boolean);
  if (names.length === 0) throw new InputError("--targets is empty. Name a qubit, such as 0.");
  return names;
}

/** undefined where nothing, or "all", was written. */
export function readSelection(spot: Spot, layout: PlatformLayout): Selection | undefined {
  if (!spot.isGiven) return undefined;
  const onChip = new Set(layout.qubits);
  const items = spot.items();
  if (items.length === 1 && items[0]!.value === "all" && !onChip.has("all")) {
    return { targets: layout.qubits.map((id) => targetOf(id)), spot };
  }
  if (items.length === 0) spot.refuse("the list of targets is empty. Name one, or leave it out.");
  const targets = items.flatMap((item) => {
    const parts: unknown[] = [item.value].flat();
    if (parts.length === 0 || parts.some((part) => typeof part === "object")) {
      return item.refuse(`a target is a qubit or a list of them, not ${shown(item.value)}.`) ?? [];
    }
    const ids = parts.flatMap((part) => String(part).split("-")).map((id) => id.trim());
    const unknown = ids.filter((id) => !onChip.has(id));
    unknown.forEach((id) => item.refuse(unknownQubit(id, layout)));
    if (new Set(ids).size < ids.length) item.refuse(`${ids.join("-")} names a qubit twice.`);
    return unknown.length > 0 ? [] : targetOf(...ids);
  });
  return { targets: distinct(targets), spot };
}

function distinct(targets: readonly Target[]): Target[] {
  return [...new Map(targets.map((target) => [target.key, target])).values()];
}

/** The selection as targets of the operation's kind. Pairs give their qubits, and the reverse. */
export function targetsFor(
  operation: Operation,
  selection: Selection | undefined,
  layout: PlatformLayout,
  action: Spot,
): Target[] {
  const { target: kind = "qubit" } = operation.protocol;
  const chosen = selection?.targets ?? layout.qubits.map((id) => targetOf(id));
  if (kind === "any" || chosen.length === 0) return [...chosen];
  const ids = [...new Set(chosen.flatMap((target) => target.qubits))];
  if (kind === "qubit") return ids.map((id) => targetOf(id));

  const several = chosen.filter((target) => target.qubits.length > 1);
  if (kind === "group") return several.length > 0 ? [...chosen] : [targetOf(...ids)];
  if (several.length > 0) return writtenPairs(operation, several, layout, selection!.spot);
  return pairsAmong(operation, ids, layout, action);
}

function noPair({ name }: Operation, layout: PlatformLayout, lack: string): string {
  const known = listed(layout.pairs.map(pairKey));
  return `${name} needs a pair, and ${layout.name} has ${lack}. Its pairs: ${known}.`;
}

function writtenPairs(
  operation: Operation,
  targets: readonly Target[],
  layout: PlatformLayout,
  spot: Spot,
): Target[] {
  return targets.filter(({ key, qubits }) => {
    if (operation.protocol.anyPair ? qubits.length === 2 : findPair(layout, qubits)) return true;
    return spot.refuse(noPair(operation, layout, `no pair ${key}`));
  });
}

function pairsAmong(
  operation: Operation,
  ids: readonly string[],
  layout: PlatformLayout,
  spot: Spot,
): Target[] {
  const among = new Set(ids);
  const pairs = layout.pairs.filter((pair) => pair.qubits.every((id) => among.has(id)));
  if (pairs.length > 0) return pairs.map((pair) => targetOf(...pair.qubits));
  if (operation.protocol.anyPair && ids.length === 2) return [targetOf(...ids)];
  return spot.refuse(noPair(operation, layout, `none among ${listed(ids)}`)) ?? [];
}
