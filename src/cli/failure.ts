import { CommanderError } from "commander";
import { InputError, Interrupted, QcalError, messageOf } from "../base/errors.js";

const INVALID_INPUT = 2;
const BROKEN = 3;

/** System errors that come from a path that the user named, and not from the disk. */
const WRONG_PATH = new Set(["ENOENT", "ENOTDIR", "EISDIR", "ENAMETOOLONG", "ELOOP"]);

export function exitCodeOfError(error: unknown): number {
  if (error instanceof QcalError) return error.exitCode;
  if (error instanceof CommanderError || WRONG_PATH.has(systemCode(error) ?? "")) {
    return INVALID_INPUT;
  }
  return BROKEN;
}

/** Says what went wrong, with no stack trace unless QCAL_DEBUG is set, and gives the exit code. */
export function reportFailure(error: unknown, json: boolean): number {
  const exitCode = exitCodeOfError(error);
  // Commander has printed its own message.
  if (!(error instanceof CommanderError)) process.stderr.write(`${describeFailure(error)}\n`);
  if (json) {
    const failed = exitCode === INVALID_INPUT ? "invalid" : "failed";
    const failure = {
      status: error instanceof Interrupted ? "interrupted" : failed,
      error: messageOf(error),
      problems: error instanceof InputError ? error.problems : undefined,
      tasks: [],
    };
    process.stdout.write(`${JSON.stringify(failure)}\n`);
  }
  return exitCode;
}

export function describeFailure(error: unknown): string {
  if (process.env.QCAL_DEBUG && error instanceof Error) return error.stack ?? error.message;
  if (error instanceof QcalError || systemCode(error)) return messageOf(error);
  return `unexpected failure: ${messageOf(error)}. Set QCAL_DEBUG=1 to see where.`;
}

function systemCode(error: unknown): string | undefined {
  const { code, syscall } = (error ?? {}) as NodeJS.ErrnoException;
  return syscall && code;
}
