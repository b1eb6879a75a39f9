import { QcalError } from "../base/errors.js";
import type { Catalogue } from "../protocols/catalogue.js";
import { writeReport } from "./run-report.js";

/** The share of the run's time that rewriting its page may take. */
const MOST_SHARE = 0.1;
const SHORTEST_PAUSE_MS = 500;

export interface LiveReport {
  readonly file: string;
  /** Call it when a task is stored. The page follows at once, or after a short pause. */
  refresh(): void;
  /** Call it before the final report is written. Tasks that are stored later change nothing. */
  stop(): void;
}

/** A report that an open browser reloads from disk as the run goes on. There is no server. */
export function liveReport(folder: string, { catalogue }: { catalogue: Catalogue }): LiveReport {
  const write = (): string => writeReport(folder, { catalogue, live: true });
  let isStopped = false;
  let notBefore = 0;
  let timer: NodeJS.Timeout | undefined;

  function refresh(): void {
    if (isStopped) return;
    clearTimeout(timer);
    const start = performance.now();
    if (start < notBefore) {
      timer = setTimeout(refresh, notBefore - start).unref();
      return;
    }
    try {
      write();
    } catch (error) {
      // A page that cannot be written must not stop the measurement. The final report says why.
      if (!(error instanceof QcalError)) process.emitWarning(error as Error);
    }
    const end = performance.now();
    notBefore = end + Math.max(SHORTEST_PAUSE_MS, (end - start) / MOST_SHARE);
  }

  function stop(): void {
    isStopped = true;
    clearTimeout(timer);
  }

  return { file: write(), refresh, stop };
}
