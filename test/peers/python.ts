import { execFileSync } from "node:child_process";
import { existsSync, readFileSync, writeFileSync } from "node:fs";
import { homedir } from "node:os";
import { join } from "node:path";

/** The peers need different versions of NumPy and pydantic, so each has an environment. */
const ENVIRONMENTS = {
  qibo: ["qibocal==0.2.6", "qibolab[emulator]==0.2.17", "qutip==5.3.1"],
  quantify: ["quantify-scheduler==0.28.1"],
  zurich: ["laboneq==26.7.0"],
};

const HOME = process.env.QCAL_PEERS ?? join(homedir(), ".cache", "qcal", "peers");

/** The interpreter of a peer's environment, which is made outside the checkout on first use. */
export function peerPython(name: keyof typeof ENVIRONMENTS): string {
  const folder = join(HOME, name);
  const python = join(folder, "bin", "python");
  const stamp = join(folder, "installed.txt");
  const wanted = ENVIRONMENTS[name].join("\n");
  if (existsSync(stamp) && readFileSync(stamp, "utf8") === wanted) return python;
  execFileSync("python3", ["-m", "venv", folder], { stdio: "inherit" });
  execFileSync(python, ["-m", "pip", "install", "-q", ...ENVIRONMENTS[name]], { stdio: "inherit" });
  writeFileSync(stamp, wanted);
  return python;
}

/** Runs a script that reads one JSON value on stdin and prints one as its last line. */
export function askPeer<Answer>(
  name: keyof typeof ENVIRONMENTS,
  script: string,
  question: unknown,
): Answer {
  const output = execFileSync(peerPython(name), [script], {
    input: JSON.stringify(question),
    encoding: "utf8",
    maxBuffer: 2 ** 30,
  });
  return JSON.parse(output.trim().split("\n").at(-1)!) as Answer;
}
