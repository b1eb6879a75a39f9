export { openExecutor } from "./api/executor.js";
export type { Operations, Quantity } from "./api/operations.js";
export type { Plugin, Toolkit } from "./api/plugins.js";
export type {
  ActionOptions,
  ActionResult,
  Executor,
  ExecutorOptions,
  RunResult,
  TargetId,
  TargetResult,
} from "./api/types.js";
export { InputError, InstrumentError, Interrupted, StorageError } from "./base/errors.js";
export type { Driver, Job, JobResult } from "./platform/driver.js";
export type { Result, Verdict } from "./protocols/protocol.js";
