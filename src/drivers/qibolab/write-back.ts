// Accepted values, on their way to the files that the platform was imported from.
import { join } from "node:path";
import { InputError } from "../../base/errors.js";
import { withChanges } from "../../platform/parameters.js";
import type { Owner, ParameterChange } from "../../platform/parameters.js";
import type { Platform } from "../../platform/platform.js";
import { NoPlace } from "./binding.js";
import type { Binding, Values } from "./binding.js";
import type { Lab } from "./lab.js";
import { SOURCE_FILE } from "./source-file.js";
import {
  bindingsOf,
  describeDrift,
  differences,
  openLab,
  ownerName,
  readSource,
  readValues,
  refreshHint,
  sameValue,
  sourceText,
} from "./source.js";
import type { Replaced } from "./source.js";

export interface PreparedWriteBack {
  readonly files: { path: string; text: string }[];
  /** What stays in qcal's files alone, and why. */
  readonly notes: string[];
}

/** A rollback further than this restores the value, but not the error that stood beside it. */
const REMEMBERED_WRITES = 3;

const keyOf = ({ kind, id }: Owner, parameter: string): string => `${kind}/${id}/${parameter}`;

/** Reads the lab's files and gives their new text. It throws rather than undo the lab's own work. */
export function prepareWriteBack(
  platform: Platform,
  changes: readonly ParameterChange[],
): PreparedWriteBack {
  const source = readSource(platform.folder);
  if (!source || changes.length === 0) return { files: [], notes: [] };
  const lab = openLab(platform, source);
  const before = readValues(lab, platform.layout);
  const writer = new Writer(lab, platform, changes, source.replaced);
  for (const binding of bindingsOf(lab, platform.layout)) writer.write(binding);
  const after = readValues(lab, platform.layout);

  const overwritten = new Set(differences(before, after).map((d) => keyOf(d.owner, d.parameter)));
  const conflicts = differences(source.seen, before).filter(({ owner, parameter }) =>
    overwritten.has(keyOf(owner, parameter)),
  );
  if (conflicts.length > 0) {
    throw new InputError([
      ...conflicts.map((drift) => ({ message: `conflict: ${describeDrift(drift)}.` })),
      { message: refreshHint(lab, platform) },
    ]);
  }

  const seen = structuredClone(source.seen);
  for (const { owner, parameter, to } of differences(source.seen, after)) {
    const key = keyOf(owner, parameter);
    if (!overwritten.has(key) && !writer.written.has(key)) continue;
    (seen[owner.kind][owner.id] ??= {})[parameter] = to;
  }
  const text = sourceText({ ...source, seen, replaced: writer.replaced });
  const files = [...lab.changedFiles(), { path: join(platform.folder, SOURCE_FILE), text }];
  return { files, notes: writer.notes() };
}

class Writer {
  /** The keys of the parameters that the lab's files now hold as qcal does. */
  readonly written = new Set<string>();
  readonly replaced: Record<string, readonly Replaced[]>;
  private readonly changed: ReadonlySet<string>;
  private readonly platform: Platform;
  private readonly refusals: string[] = [];
  private readonly bound = new Set<string>();

  constructor(
    private readonly lab: Lab,
    platform: Platform,
    private readonly changes: readonly ParameterChange[],
    replaced: Record<string, readonly Replaced[]> = {},
  ) {
    this.platform = { ...platform, parameters: withChanges(platform.parameters, changes) };
    this.changed = new Set(changes.map(({ owner, parameter }) => keyOf(owner, parameter)));
    this.replaced = { ...replaced };
  }

  write(binding: Binding): void {
    const { lab } = this;
    const { owner, parameters, caveat } = binding;
    const changed = parameters.filter((name) => this.changed.has(keyOf(owner, name)));
    if (changed.length === 0) return;
    for (const name of changed) this.bound.add(keyOf(owner, name));
    const start = lab.edits.length;
    try {
      if (caveat) throw new NoPlace(caveat);
      this.writeOrRestore(binding, changed);
      for (const name of parameters) this.written.add(keyOf(owner, name));
    } catch (error) {
      if (!(error instanceof NoPlace)) throw error;
      lab.undo(lab.edits.splice(start));
      const what = `${changed.join(" and ")} of ${ownerName(owner)}`;
      this.refusals.push(`Not written to ${lab.folder}: ${what}, because ${error.message}.`);
    }
  }

  notes(): string[] {
    const unbound = this.changes.filter((c) => !this.bound.has(keyOf(c.owner, c.parameter)));
    const names = [...new Set(unbound.map(({ parameter }) => parameter))].join(", ");
    return names
      ? [...this.refusals, `Qibolab's files have no field for ${names}.`]
      : this.refusals;
  }

  private writeOrRestore(binding: Binding, changed: readonly string[]): void {
    const { lab } = this;
    const { owner, parameters } = binding;
    const wanted = (this.platform.parameters[owner.kind][owner.id] ?? {}) as Values;
    const key = keyOf(owner, parameters[0]!);
    const earlier = this.replaced[key] ?? [];
    const back = earlier.findLastIndex(({ values }) =>
      parameters
        .filter((name) => values[name] !== undefined || changed.includes(name))
        .every((name) => sameValue(values[name], wanted[name])),
    );
    const edits = back < 0 ? [] : earlier.slice(back).flatMap((replaced) => replaced.edits);
    if (back >= 0 && this.stillHolds(edits)) {
      lab.undo(edits);
      this.replaced[key] = earlier.slice(0, back);
      return;
    }
    const [values, start] = [binding.read(), lab.edits.length];
    binding.write(wanted, this.platform);
    if (lab.edits.length === start) return;
    const latest = { values, edits: lab.edits.slice(start) };
    this.replaced[key] = [...earlier, latest].slice(-REMEMBERED_WRITES);
  }

  /** Whether nobody has touched what these edits left. */
  private stillHolds(edits: Replaced["edits"]): boolean {
    const last = new Map(edits.map((edit) => [edit.path.join("\n"), edit]));
    return [...last.values()].every(
      ({ path, to }) => JSON.stringify(this.lab.get(path)) === JSON.stringify(to),
    );
  }
}
