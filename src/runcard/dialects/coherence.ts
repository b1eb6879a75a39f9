import { triple } from "./ranges.js";
import type { Dialect } from "./rules.js";

const DELAY = triple("delay", "delay_between_pulses");

export const COHERENCE_DIALECT: Dialect = {
  t1: [triple("delay", "delay_before_readout")],
  t2: [DELAY],
  spin_echo: [DELAY],
  cpmg: [DELAY],
  ramsey: [DELAY, triple("delay_range", "delay_between_pulses")],
};
