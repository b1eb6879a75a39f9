import js from "@eslint/js";
import tseslint from "typescript-eslint";

// The import table of docs/architecture.md. Every folder may also import `base`.
const MAY_IMPORT = {
  base: [],
  analysis: [],
  pulses: [],
  files: [],
  platform: ["files", "pulses"],
  drivers: ["files", "platform", "pulses"],
  protocols: ["analysis", "platform", "pulses"],
  runcard: ["files", "platform", "protocols", "pulses"],
  store: ["files", "platform"],
  report: ["platform", "protocols", "store"],
  executor: ["platform", "protocols", "pulses", "runcard", "store"],
};
const MAY_IMPORT_TYPES = { store: ["protocols", "pulses"] };
const FOLDERS = [...Object.keys(MAY_IMPORT), "cli", "api"];

function importRule(folder) {
  const allowed = [folder, "base", ...MAY_IMPORT[folder]];
  const patterns = FOLDERS.filter((other) => !allowed.includes(other)).map((other) => ({
    regex: `^(\\.\\./)+${other}/`,
    allowTypeImports: MAY_IMPORT_TYPES[folder]?.includes(other) ?? false,
    message: `${folder}/ may not import ${other}/: see docs/architecture.md.`,
  }));
  return {
    files: [`src/${folder}/**/*.ts`],
    rules: { "@typescript-eslint/no-restricted-imports": ["error", { patterns }] },
  };
}

export default tseslint.config(
  { ignores: ["dist", "runs", "test/fixtures"] },
  js.configs.recommended,
  tseslint.configs.recommended,
  {
    files: ["src/**/*.ts"],
    extends: [tseslint.configs.recommendedTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      eqeqeq: "error",
    },
  },
  {
    files: ["**/*.{js,mjs}"],
    languageOptions: { globals: { process: "readonly", console: "readonly" } },
  },
  {
    files: ["bin/*.js"],
    languageOptions: { sourceType: "commonjs" },
    rules: { "@typescript-eslint/no-require-imports": "off" },
  },
  {
    files: ["templates/**/*.js"],
    languageOptions: {
      sourceType: "script",
      globals: { window: "readonly", document: "readonly" },
    },
  },
  Object.keys(MAY_IMPORT).map(importRule),
);
