import type { Problem } from "../base/errors.js";
import type { JsonSchema } from "../base/json-schema.js";
import { documentOf } from "../files/document.js";
import { targetOf } from "../platform/platform.js";
import type { Platform, Target } from "../platform/platform.js";
import type { Catalogue } from "../protocols/catalogue.js";
import { objectSchema } from "../protocols/parameters.js";
import type { Operation, Protocol } from "../protocols/protocol.js";
import { ACTION_SCHEMA } from "./card-schema.js";
import { targetsSpot } from "./dialects/card.js";
import { unknownOperation } from "./dialects/operations.js";
import { entriesOf, translate } from "./dialects/translation.js";
import { placesOfExpected, readExpectations } from "./expect.js";
import type { PlannedAction, PlannedCheck } from "./plan.js";
import { Spot } from "./spot.js";
import { readSelection, targetsFor } from "./targets.js";
import type { Selection } from "./targets.js";
import { readValues } from "./values.js";
import type { Surroundings } from "./values.js";

interface WrittenAction {
  id: string;
  operation: string;
  parameters: object;
  retry: number;
  update: boolean;
  check: { max_age?: number };
  repair_only: boolean;
  priority: number;
  main: string;
}

/** An action whose own keys are checked. Those that were wrong are absent. */
export type ActionOutline = Partial<WrittenAction> & { readonly id: string; readonly spot: Spot };

export interface Card extends Omit<Surroundings, "targets"> {
  readonly catalogue: Catalogue;
  readonly selection?: Selection;
  readonly update: boolean;
}

export type UnlinkedAction = Omit<PlannedAction, "index" | "needs" | "gated">;

/** A `max_age` below this was surely meant in another unit than ns. */
const ONE_MILLISECOND = 1e6;

export function outlineAction(spot: Spot): ActionOutline {
  const written = spot.checked<WrittenAction>(ACTION_SCHEMA, "an action");
  return { ...written, id: written.id ?? written.operation ?? "", spot };
}

const schemas = new WeakMap<Protocol, JsonSchema>();

/** One object for each protocol, so that it is compiled once. */
function schemaOf(protocol: Protocol): JsonSchema {
  if (!schemas.has(protocol)) {
    schemas.set(protocol, { ...objectSchema(protocol.parameters), keyNoun: "parameter" });
  }
  return schemas.get(protocol)!;
}

/** undefined where it has an error. */
export async function readAction(
  outline: ActionOutline,
  card: Card,
): Promise<UnlinkedAction | undefined> {
  const { spot, id, operation: name } = outline;
  if (name === undefined) return undefined;
  const operation = card.catalogue.get(name);
  if (!operation) {
    const wayOut = '"qcal list" names them all, and --skip-unsupported runs the other actions.';
    return spot.at("operation").refuse(`${unknownOperation(name, card.catalogue)} ${wayOut}`);
  }
  const errorsBefore = spot.errorCount;
  const written = spot.at("parameters");
  const { entries, partner } = translate(written, operation.protocol);
  const around = { ...card, targets: readTargets(spot, operation, card, partner) };
  const schema = schemaOf(operation.protocol);
  const values = await readValues({ spot: written, entries, schema, subject: name }, around);
  const action = {
    id,
    place: spot.place(),
    placeOf: values.placeOf,
    operation,
    targets: around.targets,
    retry: outline.retry ?? 0,
    update: card.update && (outline.update ?? true),
    parameters: values.resolve,
    expect: await readExpectations(spot.at("expect"), around),
    expected: placesOfExpected(spot.at("expect")),
    check: await readCheck(outline, operation, around),
    repairOnly: outline.repair_only,
  };
  return spot.errorCount === errorsBefore ? action : undefined;
}

function readTargets(spot: Spot, operation: Operation, card: Card, partner?: string): Target[] {
  if (!card.platform) return [];
  const { layout } = card.platform;
  let selection = readSelection(targetsSpot(spot), layout) ?? card.selection;
  if (partner !== undefined) {
    const qubits = selection?.targets.flatMap((target) => target.qubits) ?? layout.qubits;
    const others = qubits.filter((id) => id !== partner);
    selection = readSelection(spot.holding(others.map((id) => targetOf(id, partner).key)), layout);
  }
  return targetsFor(operation, selection, layout, spot);
}

async function readCheck(
  outline: ActionOutline,
  { name, protocol: checked }: Operation,
  around: Surroundings & Card,
): Promise<PlannedCheck | undefined> {
  if (!outline.check) return undefined;
  const spot = outline.spot.at("check");
  const protocol = checked.check;
  if (!protocol) {
    const able = [...around.catalogue.values()].filter((each) => each.protocol.check);
    const names = [...new Set(able.map((each) => each.protocol.name))].join(", ");
    return spot.refuse(`${name} has no quick check. These have one: ${names}.`, "key");
  }
  const maxAge = outline.check.max_age;
  if (maxAge && maxAge < ONE_MILLISECOND) {
    spot.at("max_age").warn(`max_age is ${maxAge} ns. Give it a unit, such as ${maxAge} h.`);
  }
  const entries = entriesOf(spot);
  entries.delete("max_age");
  const written = { spot, entries, schema: schemaOf(protocol), subject: `the check of ${name}` };
  const { resolve, placeOf } = await readValues(written, around);
  return { operation: { name: protocol.name, protocol }, parameters: resolve, placeOf, maxAge };
}

export interface ActionOptions {
  readonly catalogue: Catalogue;
  readonly platform: Platform;
  /** Those of an action that names none; all by default. */
  readonly targets?: readonly unknown[];
  readonly index?: number;
}

/** A script's action, given as a runcard would give it, with the same checks. */
export async function planAction(
  written: unknown,
  { catalogue, platform, targets, index = 0 }: ActionOptions,
): Promise<{ action: PlannedAction; warnings: Problem[] }> {
  const { operation } = (written ?? {}) as Partial<WrittenAction>;
  const spot = Spot.of(documentOf(written, String(operation ?? "action")));
  const selection = readSelection(spot.holding(targets), platform.layout);
  const card = { catalogue, platform, selection, update: true, folder: ".", mayGain: () => false };
  const action = await readAction(outlineAction(spot), card);
  const warnings = spot.conclude();
  return { action: { ...action!, index, needs: [], gated: false }, warnings };
}
