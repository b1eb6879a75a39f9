// Finding and compiling modules would be most of a short command's time. So the CLI and the API are
// one bundle, whose modules still run only when imported, and V8's code for it is stored beside it.
import { execFileSync } from "node:child_process";
import { mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { build } from "esbuild";
import type { BuildOptions, Plugin } from "esbuild";
import { licenceTexts } from "./build/licences.js";

const COMMON: BuildOptions = {
  format: "cjs",
  platform: "node",
  target: "node20",
  logLevel: "warning",
};

const ENTRY = `
  export const cli = () => import("./src/cli/main.ts");
  export const api = () => import("./src/index.ts");`;

const leaveOutImportFile: Plugin = {
  name: "leave out import-file",
  setup: ({ onResolve }) =>
    onResolve({ filter: /\/import-file\.c?js$/ }, () => ({
      path: "./import-file.cjs",
      external: true,
    })),
};

/** Text that needs no decoding loads sooner. esbuild leaves other letters in regular expressions. */
function asAscii(code: string): string {
  const escape = (letter: string): string =>
    `\\u${letter.charCodeAt(0).toString(16).padStart(4, "0")}`;
  return code.replace(/[\u0080-\uffff]/g, escape);
}

/**
 * Gives the files that have code in the bundle. It goes by way of chunks, because esbuild drops
 * unused code from a lazily imported chunk, but not from a lazy part of one file.
 */
async function writeBundle(folder: string): Promise<string[]> {
  const { metafile } = await build({
    ...COMMON,
    stdin: { contents: ENTRY, resolveDir: "." },
    format: "esm",
    outdir: folder,
    bundle: true,
    splitting: true,
    metafile: true,
    mainFields: ["module", "main"],
    plugins: [leaveOutImportFile],
  });
  const { outputFiles } = await build({
    ...COMMON,
    absWorkingDir: folder,
    entryPoints: ["stdin.js"],
    write: false,
    bundle: true,
    minifyWhitespace: true,
    legalComments: "none",
    plugins: [leaveOutImportFile],
    define: { "import.meta.url": "bundleUrl" },
  });
  const code = asAscii(outputFiles[0]!.text);
  writeFileSync("dist/bundle.js", `(function (module, require, bundleUrl) {"use strict";${code}})`);
  const inputs = Object.values(metafile.outputs).flatMap(({ inputs }) => Object.entries(inputs));
  return inputs.flatMap(([file, { bytesInOutput }]) => (bytesInOutput > 0 ? [file] : []));
}

async function writeEntries(): Promise<void> {
  await build({
    ...COMMON,
    entryPoints: { load: "scripts/build/load.cts", "import-file": "src/base/import-file.ts" },
    outdir: "dist",
    outExtension: { ".js": ".cjs" },
  });
  const { metafile } = await build({
    entryPoints: ["src/index.ts"],
    format: "esm",
    write: false,
    metafile: true,
  });
  const names = Object.values(metafile.outputs).flatMap(({ exports }) => exports);
  writeFileSync(
    "dist/index.js",
    `import bundle from "./load.cjs";\nexport const { ${names.join(", ")} } = await bundle.load("full").api();\n`,
  );
}

/** V8 compiles a function when it is first called, so a simulated run chooses what is worth storing. */
function writeCodeCaches(folder: string): void {
  const run = join(folder, "run");
  const commands = [
    ["run", "runcards/bringup.yml", "--platform", "./platforms/sim1", "--seed", "1", "-o", run],
    ["fit", run, "-o", join(folder, "fit")],
  ];
  const script = `
    import bundle from "./dist/load.cjs";
    const { main } = await bundle.load("full").cli();
    await main(["--version"]);
    bundle.writeCodeCache("help");
    for (const command of ${JSON.stringify(commands)}) await main(command);
    bundle.writeCodeCache("full");`;
  execFileSync(process.execPath, ["--input-type=module", "--eval", script], { stdio: "pipe" });
}

const scratch = mkdtempSync(join(tmpdir(), "qcal-build-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));
mkdirSync("dist", { recursive: true });
// V8 would take an old cache for a new bundle of the same length.
for (const cache of ["full", "help"]) rmSync(`dist/${cache}.cache`, { force: true });
writeFileSync("dist/THIRD-PARTY-LICENSES.txt", licenceTexts(await writeBundle(scratch)));
await writeEntries();
writeCodeCaches(scratch);
