import { describeProblem, InputError } from "../base/errors.js";
import type { DataPath, Place, Problem } from "../base/errors.js";
import type { JsonSchema } from "../base/json-schema.js";
import { documentOf, isMapping } from "../files/document.js";
import type { Part, SourceDocument } from "../files/document.js";
import { normalise } from "../files/schema-walk.js";
import { schemaFaults } from "../files/schema.js";

interface Notes {
  readonly errors: Problem[];
  readonly warnings: Problem[];
}

/** A runcard was refused. Its warnings may help to mend it. */
export class InvalidRuncard extends InputError {
  constructor(
    errors: readonly Problem[],
    readonly warnings: readonly Problem[],
  ) {
    super(errors);
    const notes = warnings.map((warning) => describeProblem(asWarning(warning)));
    this.message = [this.message, ...notes].join("\n");
  }
}

export function asWarning(problem: Problem): Problem {
  return { ...problem, message: `warning: ${problem.message}` };
}

/** A part of a runcard. Problems are noted here and not thrown, so that one reading finds them all. */
export class Spot {
  constructor(
    readonly document: SourceDocument,
    readonly value: unknown,
    private readonly path: DataPath = [],
    private readonly notes: Notes = { errors: [], warnings: [] },
  ) {}

  static of(document: SourceDocument): Spot {
    return new Spot(document, document.value);
  }

  at(...steps: DataPath): Spot {
    const value = steps.reduce<unknown>(childOf, this.value);
    return new Spot(this.document, value, [...this.path, ...steps], this.notes);
  }

  /** Its notes and its place, with a value that stands for what was written. */
  holding(value: unknown): Spot {
    return new Spot(this.document, value, this.path, this.notes);
  }

  /** A value from outside the runcard, such as a flag, whose problems go with the runcard's. */
  elsewhere(value: unknown, name: string): Spot {
    return new Spot(documentOf(value, name), value, [], this.notes);
  }

  /** In the whole runcard, so far. */
  get errorCount(): number {
    return this.notes.errors.length;
  }

  get isGiven(): boolean {
    return this.value !== undefined && this.value !== null;
  }

  /** The items of a list. A single value counts as a list of one. */
  items(): Spot[] {
    if (Array.isArray(this.value)) return this.value.map((_, index) => this.at(index));
    return this.isGiven ? [this] : [];
  }

  keys(): string[] {
    return isMapping(this.value) ? Object.keys(this.value) : [];
  }

  place(part: Part = "value"): Place {
    return this.document.placeOf(this.path, part);
  }

  refuse(message: string, part?: Part): undefined {
    this.notes.errors.push({ message, place: this.place(part) });
  }

  warn(message: string, part: Part = "key"): void {
    this.notes.warnings.push({ message, place: this.place(part) });
  }

  /** Notes the problems of an InputError, here unless they have a place of their own. */
  adopt(error: unknown): undefined {
    if (!(error instanceof InputError)) throw error;
    for (const { message, place = this.place() } of error.problems) {
      this.notes.errors.push({ message, place });
    }
  }

  /** The entries of a mapping that fit the schema. The others are refused, and left out. */
  checked<Value>(schema: JsonSchema, subject: string): Partial<Value> {
    const value = normalise(this.value, schema);
    const entries = new Map(isMapping(value) ? Object.entries(value) : []);
    for (const { message, path, part } of schemaFaults(value, schema, subject)) {
      this.at(...path).refuse(message, part);
      entries.delete(String(path[0]));
    }
    return Object.fromEntries(entries) as Partial<Value>;
  }

  /** Throws every error noted anywhere in the runcard, or gives its warnings. */
  conclude(): Problem[] {
    const warnings = inReadingOrder(this.notes.warnings);
    if (this.notes.errors.length === 0) return warnings;
    throw new InvalidRuncard(inReadingOrder(this.notes.errors), warnings);
  }
}

function childOf(parent: unknown, step: string | number): unknown {
  const holds = typeof parent === "object" && parent !== null && Object.hasOwn(parent, step);
  return holds ? (parent as Record<string, unknown>)[step] : undefined;
}

/** With no repeats: an anchor, or each of many targets, can bring the same problem. */
export function inReadingOrder(problems: readonly Problem[]): Problem[] {
  const distinct = new Map(problems.map((problem) => [describeProblem(problem), problem]));
  const line = ({ place }: Problem): number => place?.line ?? 0;
  const column = ({ place }: Problem): number => place?.column ?? 0;
  return [...distinct.values()].sort((a, b) => line(a) - line(b) || column(a) - column(b));
}
