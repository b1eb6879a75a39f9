/** Ctrl-C, and a scheduler's request to stop. SIGHUP is left alone, so that nohup works. */
const SIGNALS = ["SIGINT", "SIGTERM"] as const;

/** npm and CI runners pass on a signal that the process has already had. */
const ECHO_MS = 1000;

/** Runs `work`, and aborts its signal at the first request to stop. A later one ends the process. */
export async function interruptible<Value>(
  work: (signal: AbortSignal) => Promise<Value>,
): Promise<Value> {
  const controller = new AbortController();
  let first: number | undefined;
  const onSignal = (): void => {
    first ??= performance.now();
    if (performance.now() - first > ECHO_MS) process.exit(130);
    controller.abort();
  };
  for (const name of SIGNALS) process.on(name, onSignal);
  try {
    return await work(controller.signal);
  } finally {
    for (const name of SIGNALS) process.off(name, onSignal);
  }
}
