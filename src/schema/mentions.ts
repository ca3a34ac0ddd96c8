/*
 * Errors and warnings are plain strings, since they are saved and sent between threads. So that a command or a form can
 * restate their advice in its own terms, they all mention an option in one way, which is written and read here.
 */

/** A value that a message advises for an option. A list holds row numbers. */
export type OptionValue = string | number | boolean | readonly number[];

// Both match only valid JSON.
const QUOTED = String.raw`"(?:[^"\\\x00-\x1f]|\\["\\/bfnrt]|\\u[\da-f]{4})*"`;
const VALUE = String.raw`${QUOTED}|true|false|(?:0|[1-9]\d*)(?:\.\d+)?|\[(?:[1-9]\d*(?:,[1-9]\d*)*)?\]`;
/** Quoted text is matched too, in order to pass over it: it is the user's own. */
const MENTION = String.raw`${QUOTED}|the option ([\w.]*\w)(?:: ((?:${VALUE})(?: or (?:${VALUE}))*))?`;

/** Mentions an option, with any values to choose from: `the option dates: "dmy" or "mdy"`. */
export function option(name: string, ...values: OptionValue[]): string {
  const choices = values.map((value) => JSON.stringify(value)).join(" or ");
  return `the option ${name}${choices && `: ${choices}`}`;
}

/**
 * Restates an error's message or a warning for a program's own users. Each mention of an option, such as
 * `the option dates: "dmy" or "mdy"`, becomes what `rename` returns for its name and values; `undefined` keeps it.
 */
export function renameOptions(
  message: string,
  rename: (name: string, values: OptionValue[]) => string | undefined,
): string {
  return message.replace(new RegExp(MENTION, "g"), (text, name?: string, choices: string = "") => {
    if (name === undefined) return text;
    const values = choices.match(new RegExp(VALUE, "g")) ?? [];
    return (
      rename(
        name,
        values.map((value) => JSON.parse(value) as OptionValue),
      ) ?? text
    );
  });
}
