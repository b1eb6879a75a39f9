import { existsSync, mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { onTestFinished } from "vitest";
import { shippedPath } from "../../src/base/shipped.js";

/** An empty folder that is removed when the current test ends. */
export function temporaryFolder() {
  const folder = mkdtempSync(join(tmpdir(), "qcal-test-"));
  onTestFinished(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** The Qibo team's measurements, runcards and platform files, which are not part of qcal. */
export const REAL_DATA = process.env.QCAL_REAL_DATA ?? shippedPath("..", "shared", "data");
export const hasRealData = existsSync(REAL_DATA);

if (!hasRealData) console.warn(`Skipping the tests on real files: ${REAL_DATA} is absent.`);
