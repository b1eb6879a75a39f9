// Which interpreter runs a bridge, and the environments that `qcal driver setup` makes.
import { spawnSync } from "node:child_process";
import { existsSync, readdirSync } from "node:fs";
import { homedir } from "node:os";
import { basename, join, resolve } from "node:path";
import { InputError, InstrumentError } from "../../base/errors.js";
import { shippedPath } from "../../base/shipped.js";
import { didYouMean } from "../../base/suggest.js";

const REQUIREMENTS = shippedPath("bridges", "requirements");

function environmentOf(driver: string): string {
  const data = process.env.XDG_DATA_HOME || join(homedir(), ".local", "share");
  return resolve(process.env.QCAL_ENVIRONMENTS || join(data, "qcal", "python"), driver);
}

/** A program that platform.yml names: a path starts at the platform's folder, or at `~`. */
export function programPath(written: string, folder: string): string {
  if (written.startsWith("~/")) return join(homedir(), written.slice(2));
  return written.includes("/") ? resolve(folder, written) : written;
}

/** platform.yml's own interpreter, then QCAL_PYTHON, then the driver's environment, then PATH's. */
export function interpreterFor(driver: string, folder: string, written?: string): string {
  if (written) return programPath(written, folder);
  if (process.env.QCAL_PYTHON) return programPath(process.env.QCAL_PYTHON, process.cwd());
  const own = join(environmentOf(driver), "bin", "python");
  return existsSync(own) ? own : "python3";
}

/** Makes or mends the driver's environment, and gives its interpreter. */
export function setUpEnvironment(driver: string, python: string): string {
  const names = readdirSync(REQUIREMENTS).map((file) => basename(file, ".txt"));
  if (!names.includes(driver)) {
    throw new InputError(
      `"${driver}" is not a driver with a Python environment: ${names.join(", ")}.` +
        didYouMean(driver, names),
    );
  }
  const folder = environmentOf(driver);
  const own = join(folder, "bin", "python");
  runAloud(python, ["-m", "venv", folder]);
  runAloud(own, ["-m", "pip", "install", "--requirement", join(REQUIREMENTS, `${driver}.txt`)]);
  return own;
}

function runAloud(program: string, args: readonly string[]): void {
  // Progress belongs on stderr.
  const { status, error } = spawnSync(program, args, { stdio: ["ignore", 2, 2] });
  if (status === 0) return;
  throw new InstrumentError(
    `"${[program, ...args].join(" ")}" failed${error ? ` (${error.message})` : ""}. ` +
      "It needs Python 3.11 or newer with its venv module: name one with --python.",
  );
}
