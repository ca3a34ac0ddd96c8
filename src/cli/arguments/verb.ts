import { HullfitError } from "../../errors.js";
import { type OptionValue, renameOptions } from "../../schema/mentions.js";
import { printWarnings } from "../system/output.js";
import { flagName, parseCommandLine, type Usage, type Values } from "./flags.js";

/** One run of a verb: its command line, and its warnings. */
export interface Call<Verb extends Usage> {
  readonly operands: readonly string[];
  readonly flags: Values<Verb["flags"]>;
  /** Prints warnings, and adds them to `warnings`, which `--json` repeats. */
  readonly warn: (messages: readonly string[]) => void;
  readonly warnings: readonly string[];
}

/** Makes a function from arguments to an exit code. Where the library's messages name options, it names their flags. */
export function verb<Verb extends Usage>(
  usage: Verb,
  perform: (call: Call<Verb>) => Promise<number>,
): (args: string[]) => Promise<number> {
  const withFlags = (message: string): string => renameOptions(message, (name, values) => asFlag(usage, name, values));
  return async (args) => {
    const warnings: string[] = [];
    function warn(messages: readonly string[]): void {
      const restated = messages.map(withFlags);
      warnings.push(...restated);
      printWarnings(restated);
    }
    try {
      return await perform({ ...parseCommandLine<Verb["flags"]>(usage, args), warn, warnings });
    } catch (error) {
      if (error instanceof HullfitError) error.message = withFlags(error.message);
      throw error;
    }
  };
}

/** An option inside another, such as decompose.gap, has the flag of its own name. */
function asFlag({ flags }: Usage, path: string, values: readonly OptionValue[]): string | undefined {
  const name = path.slice(path.lastIndexOf(".") + 1);
  if (!Object.hasOwn(flags, name)) return undefined;
  if (!flags[name].placeholder || values.length === 0) return flagName(name);
  const typed = (value: OptionValue): string => (value === true ? "yes" : value === false ? "no" : String(value));
  return values.map((value) => `${flagName(name)} ${typed(value)}`).join(" or ");
}
