// What a plug-in is handed. All of it is public, and keeps working from release to release.
export { InputError, InstrumentError } from "../base/errors.js";
export { UnusableData, believed, column, table } from "../protocols/dataset.js";
export {
  choice,
  count,
  flag,
  listOf,
  optional,
  quantity,
  withDefault,
} from "../protocols/parameters.js";
export { copied, defineProtocol } from "../protocols/protocol.js";
export { play, wait } from "../pulses/instructions.js";
export { together } from "../pulses/schedule.js";
export { arange, linspace } from "../pulses/sweep.js";
export { samplePulse } from "../pulses/waveform.js";
