#!/usr/bin/env node
// CommonJS, because the loader of ES modules alone takes a quarter of the time of `qcal --version`.
require("../dist/load.cjs")
  .cli()
  .then(async ({ main }) => (process.exitCode = await main(process.argv.slice(2))));
