import { appendFileSync } from "node:fs";
import pino from "pino";
import type { Logger } from "pino";
import type { Observer } from "./session.js";

/** A JSON line for each event, written at once so that a kill loses none. */
export function openLog(file: string): Logger {
  const write = (line: string): void => {
    try {
      appendFileSync(file, line);
    } catch {
      // A full disk stops the run at its next data file, with a message that names it.
    }
  };
  return pino({ timestamp: pino.stdTimeFunctions.isoTime }, { write });
}

export function logTasks(log: Logger): Observer {
  return {
    started: ({ id, iteration, operation, purpose }, targets) => {
      const keys = targets.map((target) => target.key);
      log.info({ id, iteration, operation, purpose, targets: keys }, "task started");
    },
    finished: (task, resumed) => {
      const allGood = Object.values(task.targets).every(({ verdict }) => verdict === "good");
      if (resumed) log.info({ id: task.id, iteration: task.iteration }, "task already stored");
      else log[allGood ? "info" : "warn"](task, "task finished");
    },
  };
}
