import { InputError } from "../../errors.js";
import { count, quote } from "../text/wording.js";

/** A mistake in a file. When two dialects both fail, the error with the later line is reported. */
export class ParseError extends InputError {
  constructor(
    readonly line: number,
    message: string,
  ) {
    super(`line ${line}: ${message}`);
  }
}

export function expected(line: number, wanted: string, found: string | undefined, advice = ""): ParseError {
  return new ParseError(line, `expected ${wanted}${found === undefined ? "" : `, not ${quote(found)}`}${advice}`);
}

/** An error for a feature that no model can hold. It is not a `ParseError`, since another dialect would not help. */
export function unsupported(line: number, features: string): InputError {
  return new InputError(`line ${line}: ${features} are not supported`);
}

/** Tries two dialects in turn. If both fail, it throws the error of the one that read further. */
export function inEitherDialect<Dialect extends string, Value>(
  dialects: [Dialect, Dialect],
  read: (dialect: Dialect) => Value,
): Value {
  const mistakes: ParseError[] = [];
  for (const dialect of dialects) {
    try {
      return read(dialect);
    } catch (error) {
      if (!(error instanceof ParseError)) throw error;
      mistakes.push(error);
    }
  }
  throw mistakes[mistakes[1].line > mistakes[0].line ? 1 : 0];
}

/** Keeps the first warning of each kind and counts the rest, as a generated file repeats itself. */
export class Warnings {
  private readonly kinds = new Map<string, { line: number; subject: string; repeats: number }>();

  add(line: number, subject: string, predicate: string): void {
    const first = this.kinds.get(predicate);
    if (first) first.repeats++;
    else this.kinds.set(predicate, { line, subject, repeats: 0 });
  }

  list(): string[] {
    return [...this.kinds]
      .sort(([, a], [, b]) => a.line - b.line)
      .map(([predicate, { line, subject, repeats }]) => {
        return `line ${line}: ${quote(subject)} ${predicate}${repeats > 0 ? ` (${count(repeats, "more such case")})` : ""}`;
      });
  }
}
