import { join, resolve } from "node:path";
import { InputError } from "../base/errors.js";
import { isMapping } from "../files/document.js";
import type { SourceDocument } from "../files/document.js";
import { readJson } from "../files/json.js";
import { readYaml } from "../files/yaml.js";
import { layoutOf } from "./load-layout.js";
import { parametersOf } from "./load-parameters.js";
import { PLATFORM_FORMAT } from "./parameters-schema.js";
import type { Platform } from "./platform.js";

/** Reads and checks platform.yml and parameters.json. The driver checks its own files. */
export function loadPlatform(folder: string): Platform {
  const layout = layoutOf(ofKnownFormat(readYaml(join(folder, "platform.yml"))));
  const parameters = parametersOf(ofKnownFormat(readJson(join(folder, "parameters.json"))), layout);
  return { folder: resolve(folder), layout, parameters };
}

function ofKnownFormat(document: SourceDocument): SourceDocument {
  const format = isMapping(document.value) ? Number(document.value.format) : NaN;
  if (!(format > PLATFORM_FORMAT)) return document;
  throw new InputError({
    message: `format ${format} is newer than this qcal reads (${PLATFORM_FORMAT}). Upgrade qcal.`,
    place: document.placeOf(["format"]),
  });
}
