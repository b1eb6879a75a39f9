import { existsSync } from "node:fs";
import { delimiter, join } from "node:path";
import { chromium } from "playwright-core";

const NAMES = ["chromium", "chromium-browser", "google-chrome"];

/** The browser that CHROMIUM names, or one on the PATH, or else the one that Playwright installed. */
export function launchChromium() {
  const folders = (process.env.PATH ?? "").split(delimiter);
  const onPath = NAMES.flatMap((name) => folders.map((folder) => join(folder, name)));
  return chromium.launch({
    executablePath: process.env.CHROMIUM || onPath.find((file) => existsSync(file)),
    args: ["--disable-gpu", "--disable-quic"],
  });
}
