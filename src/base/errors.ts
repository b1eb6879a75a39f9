/** A place in a user's file. Lines and columns count from 1. */
export interface Place {
  file: string;
  line?: number;
  column?: number;
}

/** Keys and indices that lead to a value inside a file or inside an action's parameters. */
export type DataPath = readonly (string | number)[];

/** Something wrong with, or worth a warning about, a user's input: its cause and the way out. */
export interface Problem {
  message: string;
  place?: Place;
  /** The parameter at fault, where the thrower does not know the file: `["schedule", 2, "ref_op"]`. */
  path?: DataPath;
}

export function describeProblem({ message, place }: Problem): string {
  if (!place) return message;
  const where = [place.file, place.line, place.column].filter((part) => part !== undefined);
  return `${where.join(":")}: ${message}`;
}

/** An error that the user can act on. The CLI prints its message, never its stack. */
export abstract class QcalError extends Error {
  abstract readonly exitCode: number;
}

/** The input is invalid. */
export class InputError extends QcalError {
  readonly exitCode = 2;
  readonly problems: readonly Problem[];

  constructor(problems: string | Problem | readonly Problem[]) {
    const list = typeof problems === "string" ? [{ message: problems }] : [problems].flat();
    super(list.map(describeProblem).join("\n"));
    this.problems = list;
  }
}

/** An instrument or its driver failed. */
export class InstrumentError extends QcalError {
  readonly exitCode = 3;
}

/** The disk or a lock failed. */
export class StorageError extends QcalError {
  readonly exitCode = 3;
}

export class Interrupted extends QcalError {
  readonly exitCode = 130;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
