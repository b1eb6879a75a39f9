#!/usr/bin/env node
// CommonJS, because the loader of ES modules would slow every start.
const args = process.argv.slice(2);
require("../dist/load.cjs")
  .load(args[0]?.startsWith("-") ? "help" : "full")
  .cli()
  .then(async ({ main }) => (process.exitCode = await main(args)));
