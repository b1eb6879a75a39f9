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
  { name, protocol }: Operation,
  selection: Selection | undefined,
  layout: PlatformLayout,
  action: Spot,
): Target[] {
  const chosen = selection?.targets ?? layout.qubits.map((id) => targetOf(id));
  const qubits = distinct(chosen.flatMap((target) => target.qubits.map((id) => targetOf(id))));
  if (!protocol.target || protocol.target === "qubit" || chosen.length === 0) return qubits;

  const several = chosen.filter((target) => target.qubits.length > 1);
  const ids = qubits.map(({ key }) => key);
  if (protocol.target === "group") return several.length > 0 ? [...chosen] : [targetOf(...ids)];

  const known = `Its pairs: ${listed(layout.pairs.map(pairKey))}.`;
  for (const { key } of several.filter((target) => !findPair(layout, target.qubits))) {
    selection!.spot.refuse(`${name} needs a pair, and ${layout.name} has no pair ${key}. ${known}`);
  }
  if (several.length > 0) return several.filter((target) => findPair(layout, target.qubits));
  const among = new Set(ids);
  const pairs = layout.pairs.filter((pair) => pair.qubits.every((id) => among.has(id)));
  if (pairs.length === 0) {
    action.refuse(`${name} needs a pair, and ${layout.name} has none among ${listed(ids)}. ${known}`);
  }
  return pairs.map((pair) => targetOf(...pair.qubits));
}
