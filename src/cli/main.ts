import { Command, CommanderError } from "commander";
import { qcalVersion } from "../base/version.js";
import type { Declaration } from "./declaration.js";
import { DECLARATIONS } from "./declarations/index.js";
import { reportFailure } from "./failure.js";

const EXIT_CODES = `
Exit codes:
  0    every target's last attempt is good
  1    the run finished, and some are not
  2    the input is invalid, and nothing ran
  3    an instrument, a lock or the disk failed
  130  interrupted`;

/** Runs one command line and gives its exit code. */
export async function main(args: readonly string[]): Promise<number> {
  for (const stream of [process.stdout, process.stderr]) {
    stream.off("error", onOutputError).on("error", onOutputError);
  }
  let exitCode = 0;
  const program = new Command("qcal")
    .description("Calibrate superconducting qubits from a runcard.")
    .version(qcalVersion())
    .addHelpText("after", EXIT_CODES)
    .showHelpAfterError("Add --help for the usage and an example.")
    .exitOverride();
  for (const declaration of DECLARATIONS) {
    declare(program, declaration).action(async function (this: Command) {
      const { run } = await declaration.load();
      exitCode = await run(...([...(this.processedArgs as unknown[]), this.opts()] as never[]));
    });
  }
  try {
    await program.parseAsync(args, { from: "user" });
    return exitCode;
  } catch (error) {
    if (error instanceof CommanderError && error.exitCode === 0) return 0;
    return reportFailure(error, args.includes("--json"));
  }
}

function declare(program: Command, declaration: Declaration): Command {
  const command = program.command(declaration.name).description(declaration.description);
  for (const [name, description] of Object.entries(declaration.arguments ?? {})) {
    command.argument(name, description);
  }
  for (const option of declaration.options ?? []) command.addOption(option);
  return command.addHelpText("after", ["\nExample:", ...declaration.examples].join("\n  "));
}

/** A reader that leaves early, as `head` does, must not stop a run. Lost output is a failure. */
function onOutputError(error: NodeJS.ErrnoException): void {
  if (error.code === "EPIPE") return;
  process.once("exit", () => (process.exitCode = 3));
}
