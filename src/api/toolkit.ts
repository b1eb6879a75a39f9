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

export { fitCurve } from "../analysis/curve-fit.js";
export { fitDecay } from "../analysis/decay.js";
export { fitOscillation } from "../analysis/oscillation.js";
export {
  bad,
  decaysInWindow,
  doubtful,
  followsModel,
  hasContrast,
  hasNoRival,
  periodsAtLeast,
  relativeErrorBelow,
  resolvedByStep,
} from "../protocols/shared/criteria.js";
export { curvePlot } from "../protocols/shared/plots.js";
export { prefixedRange } from "../protocols/shared/ranges.js";
export { atLeast, response } from "../protocols/shared/response.js";
