import { createRequire } from "node:module";
import type { Ajv, ErrorObject, ValidateFunction } from "ajv";
import { InputError } from "../base/errors.js";
import type { DataPath, Problem } from "../base/errors.js";
import type { JsonSchema } from "../base/json-schema.js";
import type { SourceDocument } from "./document.js";
import { surelyFits } from "./schema-fits.js";
import { describeFault } from "./schema-messages.js";
import type { Fault } from "./schema-messages.js";
import { meantBranch, normalise } from "./schema-walk.js";

let ajv: Ajv | undefined;
const validators = new WeakMap<JsonSchema, ValidateFunction>();

function createAjv(): Ajv {
  const library = createRequire(import.meta.url)("ajv") as { Ajv: typeof Ajv };
  // Compiling the meta-schema and optimising would cost more than all the checks of a run.
  const created = new library.Ajv({
    allErrors: true,
    verbose: true,
    strict: false,
    strictNumbers: true,
    ownProperties: true,
    meta: false,
    validateSchema: false,
    validateFormats: false,
    code: { optimize: false },
  });
  // Only the alternative that the writer meant is checked, and compiled: see `errorsOf`.
  created.removeKeyword("anyOf");
  return created.addKeyword({ keyword: "anyOf", validate: () => false, errors: false });
}

function validatorOf(schema: JsonSchema): ValidateFunction {
  ajv ??= createAjv();
  if (!validators.has(schema)) validators.set(schema, ajv.compile(schema));
  return validators.get(schema)!;
}

function errorsOf(value: unknown, schema: JsonSchema, pointer = ""): ErrorObject[] {
  if (surelyFits(value, schema)) return [];
  const validate = validatorOf(schema);
  if (validate(value)) return [];
  return validate.errors!.flatMap((found) => {
    const error = { ...found, instancePath: pointer + found.instancePath };
    if (error.keyword !== "anyOf") return [error];
    const parent = error.parentSchema as JsonSchema;
    const meant = meantBranch(error.data, parent);
    if (!meant) return [error];
    const errors = errorsOf(error.data, meant, error.instancePath);
    const fits = (branch: JsonSchema): boolean => errorsOf(error.data, branch).length === 0;
    return errors.length === 0 || parent.anyOf!.some(fits) ? [] : errors;
  });
}

/** Every way in which the value breaks the schema, in plain words. `subject` names the value. */
export function schemaFaults(value: unknown, schema: JsonSchema, subject: string): Fault[] {
  const faults = errorsOf(value, schema).map((error) => describeFault(error, subject));
  // A misspelt key is one mistake, although the key that was meant is missing too.
  const explained = new Set(faults.map(({ meant }) => JSON.stringify(meant)));
  return faults.filter(({ path }) => !explained.has(JSON.stringify(path)));
}

function check(
  document: SourceDocument,
  schema: JsonSchema,
  at: DataPath,
): { value: unknown; problems: Problem[] } {
  const written = at.reduce<unknown>(
    (parent, step) => (parent as Record<string, unknown> | undefined)?.[step],
    document.value,
  );
  const value = normalise(written ?? (schema.type === "object" ? {} : written), schema);
  const problems = schemaFaults(value, schema, at.join(".") || "the file").map((fault) => ({
    message: fault.message,
    place: document.placeOf([...at, ...fault.path], fault.part),
  }));
  return { value, problems };
}

/** What is wrong with the document, or with its part `at`, each problem at its line. */
export function schemaProblems(
  document: SourceDocument,
  schema: JsonSchema,
  at: DataPath = [],
): Problem[] {
  return check(document, schema, at).problems;
}

/** The value with `10 us` converted and defaults filled in, or an InputError with every problem. */
export function checkedValue<Value>(
  document: SourceDocument,
  schema: JsonSchema,
  at: DataPath = [],
): Value {
  const { value, problems } = check(document, schema, at);
  if (problems.length > 0) throw new InputError(problems);
  return value as Value;
}
