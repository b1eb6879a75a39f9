import { triple } from "./ranges.js";
import { ignored } from "./rules.js";
import type { Dialect } from "./rules.js";

const SINGLE_SHOT = ignored("single_shot", "write hardware_average: false to get the shots back");
const DELAY = triple("delay", "delay_between_pulses");

export const COHERENCE_DIALECT: Dialect = {
  t1: [triple("delay", "delay_before_readout"), SINGLE_SHOT],
  t2: [DELAY, SINGLE_SHOT],
  spin_echo: [DELAY, SINGLE_SHOT],
  cpmg: [DELAY, SINGLE_SHOT],
  ramsey: [DELAY, triple("delay_range", "delay_between_pulses")],
};
