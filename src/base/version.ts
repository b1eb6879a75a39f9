import { readFileSync } from "node:fs";
import { shippedPath } from "./shipped.js";

export function qcalVersion(): string {
  const manifest = readFileSync(shippedPath("package.json"), "utf8");
  return (JSON.parse(manifest) as { version: string }).version;
}
