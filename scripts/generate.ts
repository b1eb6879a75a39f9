// Writes the files that follow from the protocols' and the platform's schemas.
import { mkdirSync, writeFileSync } from "node:fs";
import { dirname } from "node:path";
import { shippedPath } from "../src/base/shipped.js";
import { generatedFiles } from "./generated/index.js";

for (const [name, text] of Object.entries(generatedFiles())) {
  mkdirSync(dirname(shippedPath(name)), { recursive: true });
  writeFileSync(shippedPath(name), text);
}
