import { spawnSync } from "node:child_process";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { DECLARATIONS } from "../../src/cli/declarations/index.js";
import { main } from "../../src/cli/main.js";
import { Progress } from "../../src/cli/running/progress.js";

async function call(...args) {
  const text = { stdout: "", stderr: "" };
  const spies = ["stdout", "stderr"].map((name) =>
    vi.spyOn(process[name], "write").mockImplementation((chunk) => Boolean((text[name] += chunk))),
  );
  const status = await main(args).finally(() => spies.forEach((spy) => spy.mockRestore()));
  return { status, ...text };
}

describe("the command line", () => {
  it.each(DECLARATIONS.map(({ name }) => name))(
    "gives an example in the help of %s",
    async (name) => {
      const { status, stdout } = await call(name, "--help");
      expect([status, stdout.split("Example:")[1]]).toEqual([
        0,
        expect.stringContaining(`qcal ${name}`),
      ]);
    },
  );

  it.each([
    [["rnu"], "Did you mean run?"],
    [["run", "--seed", "1.5"], "whole number"],
    [["run"], "Give a runcard"],
    [["run", "absent.yml"], "absent.yml"],
    [["run", "card.yml", "--apply", "--no-update"], "nothing to write"],
    [["run", "--resume", "absent"], "does not exist"],
  ])("exits 2 with one JSON object and no stack for %j", async (args, cause) => {
    const { status, stdout, stderr } = await call(...args, "--json");
    expect([status, JSON.parse(stdout).status]).toEqual([2, "invalid"]);
    expect(stderr).toContain(cause);
    expect(stderr).not.toMatch(/^\s+at /m);
  });

  it("completes commands and flags in bash", async () => {
    const { stdout: script } = await call("completion", "bash");
    const complete = (...words) => {
      const ask = `COMP_WORDS=(qcal ${words.join(" ")}); COMP_CWORD=${words.length}; _qcal; echo "\${COMPREPLY[@]}"`;
      return spawnSync("bash", ["-c", script + ask], { encoding: "utf8" }).stdout.trim();
    };
    expect([complete("acq"), complete("run", "--res")]).toEqual(["acquire", "--resume"]);
  });
});

describe("progress", () => {
  function shown(isTTY) {
    vi.stubEnv("CI", "").stubEnv("TERM", "xterm");
    onTestFinished(() => void vi.unstubAllEnvs());
    let text = "";
    const progress = new Progress([60e9, 120e9], { isTTY, write: (chunk) => (text += chunk) });
    const task = { id: "t1", action: 0, targets: { 0: { verdict: "good" } } };
    progress.reach({ index: 0 });
    progress.started(task);
    progress.finished(task, false);
    progress.stop();
    return text;
  }

  it("shows the time left on a terminal", () => expect(shown(true)).toContain("3 min left  t1"));
  it("is plain lines elsewhere", () => expect(shown(false)).toBe("[1/2] t1: 1 good\n"));
});
