import { spawn } from "node:child_process";
import { once } from "node:events";
import { appendFileSync, existsSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it, vi } from "vitest";
import { bridgedPlatform, expectEnded } from "../../drivers/bridge/support.js";
import { QCAL, qcal } from "../../support/cli.js";
import { recordingLab } from "./labs.js";

/** The recording platform dies at 13 shots and hangs at 14. */
const [DIES, HANGS] = [13, 14];

/** The arguments of a run whose second task takes this many shots. */
function twoTasks(root: string, platform: string, nshots: number) {
  const rabi = (id: string, shots: number) => ({
    id,
    operation: "rabi_amplitude_signal",
    parameters: { min_amp: 0, max_amp: 0.5, step_amp: 0.02, nshots: shots },
  });
  const runcard = join(root, "runcard.yml");
  writeFileSync(
    runcard,
    JSON.stringify({ targets: [0], actions: [rabi("first", 10), rabi("second", nshots)] }),
  );
  return ["run", runcard, "--platform", platform, "-o", join(root, "run")];
}

function expectFirstTaskKept(root: string) {
  expect(existsSync(join(root, "run", "data", "first-0", "data.npz"))).toBe(true);
}

describe("Qibolab's process", () => {
  it.each([
    [DIES, "exited with code 1", "the cryostat is warm", "play"],
    [HANGS, 'did not answer "execute"', "waiting for a trigger", "disconnect"],
  ])("fails at %i shots with exit 3 and its last words", async (shots, cause, words, last) => {
    const { root, platform, notes } = recordingLab();
    appendFileSync(join(platform, "platform.yml"), "driver_options: { timeout: 4 }\n");
    const { status, stderr } = qcal(twoTasks(root, platform, shots));
    expect(status).toBe(3);
    expect(stderr).toContain(cause);
    expect(stderr).toContain(words);
    expectFirstTaskKept(root);
    expect(notes().at(-1).event).toBe(last);
    await expectEnded([notes()[0].pid]);
  });

  it.each([
    ["SIGINT", [130, null]],
    ["SIGKILL", [null, "SIGKILL"]],
  ])("disconnects in mid-acquisition when qcal's group gets %s", async (signal, ending) => {
    const { root, platform, notes } = recordingLab();
    const args = [QCAL, ...twoTasks(root, platform, HANGS)];
    const child = spawn(process.execPath, args, { detached: true, stdio: "ignore" });
    const exit = once(child, "exit");
    await vi.waitFor(() => expect(notes().at(-1)?.nshots).toBe(HANGS), {
      timeout: 120_000,
      interval: 200,
    });
    process.kill(-child.pid!, signal);
    expect(await exit).toEqual(ending);
    await expectEnded([notes()[0].pid]);
    expect(notes().at(-1).event).toBe("disconnect");
    expectFirstTaskKept(root);
  });
});

describe("a lab's own driver", () => {
  it("gives exit 3 when it prints noise to stdout", async () => {
    const { platform, asked, pids } = bridgedPlatform(
      { fault: "noise", shots: 20 },
      { sweeps: ["amplitude"] },
    );
    const { status, stderr } = qcal(twoTasks(platform.folder, platform.folder, 20));
    expect(status).toBe(3);
    expect(stderr).toContain("Initialising FPGA");
    expectFirstTaskKept(platform.folder);
    expect(asked().at(-1)).toBe("disconnect");
    await expectEnded(pids());
  });

  it("is ended with its children when it ignores that qcal was killed", async () => {
    const { platform, asked, pids } = bridgedPlatform({ fault: "deaf" });
    const args = [QCAL, ...twoTasks(platform.folder, platform.folder, 10)];
    const child = spawn(process.execPath, args, { stdio: "ignore" });
    await vi.waitFor(() => expect(asked()).toContain("execute"), {
      timeout: 120_000,
      interval: 200,
    });
    child.kill("SIGKILL");
    await expectEnded(pids());
  });
});
