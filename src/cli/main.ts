import { CommanderError, Command as Program, Option } from "commander";
import manifest from "../../package.json" with { type: "json" };
import type { Diagnostic } from "../language/diagnostic.js";
import type { Command, Outcome } from "./command.js";
import { explain } from "./failure.js";
import { COMMON_FLAGS, refuseCall } from "./flags.js";
import { Session } from "./session.js";
import { reasonOf } from "./system-error.js";

/** A call loads only the command that it names. */
const COMMANDS: Readonly<Record<string, () => Promise<Command>>> = {
  solve: async () => (await import("./commands/solve.js")).solve,
  build: async () => (await import("./commands/build.js")).build,
  check: async () => (await import("./commands/check.js")).check,
  derive: async () => (await import("./commands/derive.js")).derive,
  matrix: async () => (await import("./commands/matrix.js")).matrix,
  verify: async () => (await import("./commands/verify.js")).verify,
  sweep: async () => (await import("./commands/sweep.js")).sweep,
  examples: async () => (await import("./commands/examples.js")).examples,
};

const FIRST_STEPS = [
  "fracc examples relaxation -o model.frac",
  "fracc solve model.frac -o answer.html",
  "fracc verify model.frac",
];

/** Runs one call, and returns its exit status. */
export async function main(args: readonly string[]): Promise<number> {
  process.stdout.on("error", stopWriting);
  process.stderr.on("error", () => undefined);
  const session = new Session(args.includes("--json"));
  try {
    return session.finish(await dispatch(args, session)) ? 0 : 1;
  } catch (error) {
    const { status, diagnostics } = explain(error);
    session.finish({ diagnostics });
    return status;
  }
}

/** A reader such as `head` may leave before the end. Any other failure, such as a full disk, has lost the result. */
function stopWriting(error: NodeJS.ErrnoException): never {
  if (error.code === "EPIPE") process.exit();
  process.stderr.write(`error[unwritable-file]: cannot write standard output: ${reasonOf(error)}\n`);
  process.exit(1);
}

async function dispatch(args: readonly string[], session: Session): Promise<Outcome> {
  let outcome: Outcome = {};
  let text = "";
  const collect = (part: string): void => void (text += part);
  const program = new Program("fracc")
    .description(`${manifest.description}.`)
    .version(manifest.version)
    .addHelpText("after", examplesHelp(FIRST_STEPS))
    .addHelpText(
      "after",
      "\nExit status: 0 done; 1 the check, solve or verification failed; 2 the model or call is wrong.",
    )
    .configureOutput({ writeOut: collect, writeErr: collect })
    .exitOverride();
  const named = args.find((arg) => arg !== "--json") ?? "";
  const isCommand = Object.hasOwn(COMMANDS, named);
  for (const name of isCommand ? [named] : Object.keys(COMMANDS)) {
    const command = await COMMANDS[name]();
    define(program.command(name), command).action(async (argument: string, flags: object) => {
      session.report(idleFlags(name, command, flags));
      outcome = await command.run(argument, flags as never, session);
    });
  }

  try {
    const rest = args.filter((arg) => arg !== "--json");
    await program.parseAsync(rest.length > 0 ? rest : ["--help"], { from: "user" });
    return outcome;
  } catch (error) {
    if (!(error instanceof CommanderError)) throw error;
    if (error.exitCode === 0) return { text, json: { text } };
    const [message, hint] = error.message.replace(/^error: /, "").split("\n");
    const help = /\.frac$/i.test(named)
      ? `name a command first, as in \`fracc solve ${named}\``
      : error.code === "commander.excessArguments"
        ? "name one model, and write a flag's value without spaces, as in `--at x=0.5,t=1`"
        : (hint?.replace(/^\(D(.*)\)$/, "d$1") ?? `see \`fracc ${isCommand ? `${named} ` : ""}--help\``);
    return refuseCall(error.code === "commander.help" ? "there is no such command" : message, help);
  }
}

/** The common flags that a command takes, so that scripts can pass them to any, but has no use for. */
function spareFlags({ flags }: Command): Option[] {
  const own = flags.map(([syntax]) => new Option(syntax).name());
  return COMMON_FLAGS.map(([syntax]) => new Option(syntax).hideHelp()).filter((option) => !own.includes(option.name()));
}

function idleFlags(name: string, command: Command, given: object): Diagnostic[] {
  return spareFlags(command)
    .filter((option) => option.name() in given)
    .map(({ long }) => ({ severity: "warning", code: "unused-flag", message: `${long} has no effect on \`${name}\`` }));
}

function define(program: Program, command: Command): Program {
  const { summary, argument, flags, examples } = command;
  for (const option of spareFlags(command)) program.addOption(option);
  program.description(summary).argument(...(argument ?? ["<file>", "a .frac model, or - for standard input"]));
  for (const [syntax, help, kind] of flags) {
    if (kind) program.option(syntax, help, (value: string, earlier: string[] = []) => [...earlier, value]);
    else if (syntax.startsWith("-o")) program.option(syntax, help, onlyOutput);
    else program.option(syntax, help);
  }
  return program.option("--json", "print one JSON object, on failure too").addHelpText("after", examplesHelp(examples));
}

function onlyOutput(path: string, earlier?: string): string {
  return earlier === undefined ? path : refuseCall("-o is given twice", "a call writes one file");
}

function examplesHelp(examples: readonly string[]): string {
  return `\nExamples:\n${examples.map((line) => `  ${line}`).join("\n")}`;
}
