import { dirname } from "node:path";
import { InputError } from "../base/errors.js";
import { isMapping } from "../files/document.js";
import { readYaml } from "../files/yaml.js";
import { loadPlatform } from "../platform/load.js";
import { locatePlatform } from "../platform/locate.js";
import type { Platform } from "../platform/platform.js";
import type { Catalogue } from "../protocols/catalogue.js";
import { outlineAction, readAction } from "./action.js";
import type { ActionOutline, Card } from "./action.js";
import { CARD_SCHEMA } from "./card-schema.js";
import { inLegacyOrder, targetsSpot, warnOfUnusedCardKeys } from "./dialects/card.js";
import { unknownOperation } from "./dialects/operations.js";
import { orderActions } from "./graph.js";
import type { Plan, PlannedAction } from "./plan.js";
import { rehearseAction } from "./rehearsal.js";
import { Spot } from "./spot.js";
import { parseTargetList, readSelection } from "./targets.js";

export interface LoadOptions {
  readonly catalogue: Catalogue;
  /** In place of the runcard's: a name, a folder, or one that is loaded. */
  readonly platform?: string | Platform;
  /** In place of the runcard's: a list, or the text of `--targets`. An action's own still win. */
  readonly targets?: string | readonly unknown[];
  readonly skipUnsupported?: boolean;
  /** Where the paths in the runcard start from; its own folder by default. */
  readonly relativeTo?: string;
}

interface WrittenCard {
  platform: string | string[];
  actions: unknown[];
  update: boolean;
}

const DEFAULT_PLATFORM = "sim1";

/** Reads a runcard and its platform, and throws an InputError that holds every problem in them. */
export async function loadPlan(file: string, options: LoadOptions): Promise<Plan> {
  const root = Spot.of(readYaml(file));
  if (!isMapping(root.value) && !(Array.isArray(root.value) && root.value.length > 0)) {
    const message = 'this is not a runcard: it has no actions. "qcal init" writes one.';
    throw new InputError({ message, place: root.place() });
  }
  const { written, list } = outlineCard(root);
  const folder = options.relativeTo ?? dirname(file);
  const platform = choosePlatform(root.at("platform"), written, options.platform, folder);
  const selection = platform && readSelection(chooseTargets(root, options), platform.layout);
  const update = written.update ?? true;
  const card = { catalogue: options.catalogue, platform, selection, folder, update };

  const outlines = list.items().map(outlineAction);
  const kept = outlines.filter((outline) => !(options.skipUnsupported && skips(outline, card)));
  if (outlines.length > 0 && kept.length === 0) list.refuse("no action is left to run.", "key");
  if (options.targets !== undefined) kept.forEach(warnOfOwnTargets);
  const actions = await readActions(outlines, new Set(kept), card);
  if (platform && root.errorCount > 0) await rehearseTheRest(actions, platform, root);
  const warnings = root.conclude();
  return { source: root.document.text, platform: platform!, actions, warnings };
}

/** A runcard that will be refused never meets its driver, so its sound actions are rehearsed now. */
async function rehearseTheRest(
  actions: readonly PlannedAction[],
  platform: Platform,
  root: Spot,
): Promise<void> {
  for (const action of actions) {
    const { problems } = await rehearseAction(action, platform, () => true);
    root.adopt(new InputError(problems));
  }
}

function outlineCard(root: Spot): { written: Partial<WrittenCard>; list: Spot } {
  if (!isMapping(root.value)) return { written: {}, list: root };
  const written = root
    .holding(withoutAnchorHolders(root))
    .checked<WrittenCard>(CARD_SCHEMA, "the runcard");
  warnOfUnusedCardKeys(root);
  return { written, list: root.at("actions").holding(written.actions && root.value.actions) };
}

/** `defaults: &defaults ...` at the top exists only to be merged below. */
function withoutAnchorHolders(root: Spot): object {
  const { anchoredKeys } = root.document;
  const isHolder = (key: string): boolean =>
    !Object.hasOwn(CARD_SCHEMA.properties!, key) && Boolean(anchoredKeys?.has(key));
  const keys = root.keys().filter((key) => !isHolder(key));
  return Object.fromEntries(keys.map((key) => [key, root.at(key).value]));
}

function choosePlatform(
  spot: Spot,
  written: Partial<WrittenCard>,
  override: LoadOptions["platform"],
  folder: string,
): Platform | undefined {
  if (typeof override === "object") return override;
  if (override !== undefined) return loadPlatform(locatePlatform(override));
  // A template that lost its value must not calibrate the simulator in place of a fridge.
  if (spot.value === null) {
    return spot.refuse(
      `platform is empty. Name one, or remove the key for ${DEFAULT_PLATFORM}.`,
      "key",
    );
  }
  if (spot.isGiven && written.platform === undefined) return undefined;
  const [name, ...others] = [written.platform ?? DEFAULT_PLATFORM].flat();
  if (others.length > 0) {
    spot.warn(`only the first platform, ${name}, is used. Choose another with --platform.`);
  }
  try {
    return loadPlatform(locatePlatform(name!, folder));
  } catch (error) {
    return spot.adopt(error);
  }
}

function chooseTargets(root: Spot, { targets }: LoadOptions): Spot {
  const written = targetsSpot(root);
  if (targets === undefined) return written;
  return root.elsewhere(
    typeof targets === "string" ? parseTargetList(targets) : targets,
    "--targets",
  );
}

function warnOfOwnTargets({ spot, id }: ActionOutline): void {
  const own = targetsSpot(spot);
  if (own.isGiven)
    own.warn(`"${id}" keeps its own targets: --targets replaces only the runcard's.`);
}

function skips({ spot, id, operation }: ActionOutline, card: Pick<Card, "catalogue">): boolean {
  if (operation === undefined || card.catalogue.has(operation)) return false;
  spot.at("operation").warn(`skipping "${id}": ${unknownOperation(operation, card.catalogue)}`);
  return true;
}

async function readActions(
  outlines: readonly ActionOutline[],
  kept: ReadonlySet<ActionOutline>,
  card: Omit<Card, "mayGain">,
): Promise<PlannedAction[]> {
  const actions: PlannedAction[] = [];
  // An action that was left out passes its own needs on to those that need it.
  const indices = new Map<ActionOutline, readonly number[]>();
  const updated = new Set<string>();
  let hasUnreadAction = false;
  const mayGain: Card["mayGain"] = ({ qubits }) =>
    hasUnreadAction || qubits.some((id) => updated.has(id));

  for (const { action: outline, needs: written } of orderActions(inLegacyOrder(outlines))) {
    const index = actions.length;
    const needs = written && [...new Set(written.flatMap((need) => indices.get(need) ?? []))];
    const action = kept.has(outline) ? await readAction(outline, { ...card, mayGain }) : undefined;
    indices.set(outline, action ? [index] : (needs ?? []));
    hasUnreadAction ||= kept.has(outline) && !action;
    if (!action) continue;
    const byDefault = index > 0 ? [index - 1] : [];
    actions.push({ ...action, index, needs: needs ?? byDefault, gated: needs !== undefined });
    if (!action.update) continue;
    for (const id of action.targets.flatMap((target) => target.qubits)) updated.add(id);
  }
  return actions;
}
