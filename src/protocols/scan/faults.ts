import { InputError } from "../../base/errors.js";
import type { DataPath } from "../../base/errors.js";
import { didYouMean } from "../../base/suggest.js";

export function refuse(path: DataPath, message: string): never {
  throw new InputError({ message, path });
}

/** Gives the work's plain InputErrors the place in the parameters that they are about. */
export function at<Result>(path: DataPath, work: () => Result): Result {
  try {
    return work();
  } catch (error) {
    // A more specific kind of error means something to its catcher, so it passes as it is.
    if (!(error instanceof InputError) || error.constructor !== InputError) throw error;
    throw new InputError(error.problems.map((problem) => ({ path, ...problem })));
  }
}

/** The closest of the choices, or else all of them. */
export function hint(word: string, choices: readonly string[]): string {
  return (
    didYouMean(word, choices) || ` It has ${choices.slice(0, MOST_LISTED).join(", ") || "none"}.`
  );
}

const MOST_LISTED = 12;
