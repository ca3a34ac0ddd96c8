/**
 * No value has this type. It stands beside the type of a parameter that is often mistaken, so that the compiler's
 * error quotes the advice.
 */
export interface Expected<Advice extends string> {
  /** What was expected, in words. */
  readonly [advice]: Advice;
}

declare const advice: unique symbol;
