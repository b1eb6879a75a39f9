import { defineConfig } from "vitest/config";

const MINUTE = 60_000;

const project = (name, include, timeout, options = {}) => ({
  test: { name, include, testTimeout: timeout, hookTimeout: timeout, ...options },
});

export default defineConfig({
  test: {
    projects: [
      project("unit", ["test/**/*.test.ts"], 2 * MINUTE, {
        exclude: ["test/peers/**", "test/browser/**", "test/install/**"],
        // No test changes module state, so files share their imports.
        isolate: false,
      }),
      project("browser", ["test/browser/**/*.test.ts"], 3 * MINUTE),
      project("peers", ["test/peers/**/*.test.ts"], 20 * MINUTE),
      project("install", ["test/install/**/*.test.ts"], 10 * MINUTE),
    ],
  },
});
