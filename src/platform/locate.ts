import { existsSync, readdirSync } from "node:fs";
import { basename, delimiter, dirname, isAbsolute, join } from "node:path";
import { InputError } from "../base/errors.js";
import { shippedPath } from "../base/shipped.js";
import { didYouMean } from "../base/suggest.js";

const isPlatform = (folder: string): boolean => existsSync(join(folder, "platform.yml"));

function platformsIn(root: string): string[] {
  try {
    return readdirSync(root).filter((name) => isPlatform(join(root, name)));
  } catch {
    return [];
  }
}

/**
 * The folder of a platform: a path (from `relativeTo`, then from the working folder), a name under
 * one of the folders in QCAL_PLATFORMS, or a shipped name.
 */
export function locatePlatform(nameOrFolder: string, relativeTo?: string): string {
  const path = basename(nameOrFolder) === "platform.yml" ? dirname(nameOrFolder) : nameOrFolder;
  const labRoots = (process.env.QCAL_PLATFORMS ?? "").split(delimiter).filter(Boolean);
  const roots = [...labRoots, shippedPath("platforms")];
  const paths = relativeTo && !isAbsolute(path) ? [join(relativeTo, path), path] : [path];
  const named = basename(path) === path ? roots.map((root) => join(root, path)) : [];
  const found = [...paths, ...named].find(isPlatform);
  if (found !== undefined) return found;

  const folder = paths.find((each) => existsSync(each));
  if (folder !== undefined) {
    throw new InputError(
      `${folder} is not a platform: it has no platform.yml. ` +
        '"qcal init" writes a platform, and "qcal import" converts one from Qibolab.',
    );
  }
  const known = [...new Set(roots.flatMap(platformsIn))];
  throw new InputError(
    `there is no platform "${nameOrFolder}".${didYouMean(path, known)} Give a folder, ` +
      `a name under QCAL_PLATFORMS, or one of: ${known.join(", ")}.`,
  );
}
