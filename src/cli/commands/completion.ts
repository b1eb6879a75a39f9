import { InputError } from "../../base/errors.js";
import type { Declaration } from "../declaration.js";
import { DECLARATIONS } from "../declarations/index.js";

const SCRIPTS = new Map([
  ["bash", bashScript],
  ["zsh", zshScript],
  ["fish", fishScript],
]);

export function run(shell: string): number {
  const script = SCRIPTS.get(shell);
  if (!script)
    throw new InputError(`there is no completion for "${shell}". Use bash, zsh or fish.`);
  process.stdout.write(`${script(DECLARATIONS).join("\n")}\n`);
  return 0;
}

function flagsOf({ options = [] }: Declaration): string {
  return [...options.flatMap((option) => option.long ?? []), "--help"].join(" ");
}

/** Where it offers nothing, the shell completes file names. */
function bashScript(commands: readonly Declaration[]): string[] {
  return [
    "_qcal() {",
    '  local current="${COMP_WORDS[COMP_CWORD]}" words=""',
    '  if [ "$COMP_CWORD" -eq 1 ]; then',
    `    words="${commands.map(({ name }) => name).join(" ")} --help --version"`,
    '  elif [[ "$current" == -* ]]; then',
    '    case "${COMP_WORDS[1]}" in',
    ...commands.map((command) => `      ${command.name}) words="${flagsOf(command)}" ;;`),
    "    esac",
    "  fi",
    '  COMPREPLY=($(compgen -W "$words" -- "$current"))',
    "}",
    "complete -o default -F _qcal qcal",
  ];
}

function zshScript(commands: readonly Declaration[]): string[] {
  return [
    "_qcal() {",
    "  if (( CURRENT == 2 )); then",
    `    compadd -- ${commands.map(({ name }) => name).join(" ")} --help --version`,
    '  elif [[ "${words[CURRENT]}" == -* ]]; then',
    '    case "${words[2]}" in',
    ...commands.map((command) => `      ${command.name}) compadd -- ${flagsOf(command)} ;;`),
    "    esac",
    "  else",
    "    _files",
    "  fi",
    "}",
    "compdef _qcal qcal",
  ];
}

function fishScript(commands: readonly Declaration[]): string[] {
  const quoted = (text: string): string => `'${text.replace(/['\\]/g, "\\$&")}'`;
  return commands.flatMap(({ name, description, options = [] }) => [
    `complete -c qcal -n __fish_use_subcommand -f -a ${name} -d ${quoted(description)}`,
    ...options.map(
      (option) =>
        `complete -c qcal -n '__fish_seen_subcommand_from ${name}' -l ${option.name()}` +
        `${option.required ? " -r" : ""} -d ${quoted(option.description)}`,
    ),
  ]);
}
