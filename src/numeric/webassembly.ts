import { UnsupportedError } from "../errors.js";

/** The header alone is a valid module. */
const EMPTY_MODULE = Uint8Array.of(0x00, 0x61, 0x73, 0x6d, 1, 0, 0, 0);

/** Throws if the host refuses all WebAssembly, which a loader would report as a fault of its module. */
export async function requireWebAssembly(): Promise<void> {
  if (typeof WebAssembly === "undefined") throw new UnsupportedError("hullfit needs WebAssembly, which is turned off");
  await WebAssembly.compile(EMPTY_MODULE).catch((cause: unknown) => {
    throw new UnsupportedError(
      "this host forbids WebAssembly; in a page, add 'wasm-unsafe-eval' to script-src in the Content-Security-Policy",
      { cause },
    );
  });
}

let isAllowed: Promise<boolean> | undefined;

/** For work that can be left out where the host refuses WebAssembly. */
export function allowsWebAssembly(): Promise<boolean> {
  return (isAllowed ??= requireWebAssembly().then(
    () => true,
    () => false,
  ));
}

/** Binaries are embedded as base 64, so that no bundler has a file to find. */
export function decodeBase64(base64: string): Uint8Array<ArrayBuffer> {
  const text = atob(base64);
  const bytes = new Uint8Array(text.length);
  for (let k = 0; k < text.length; k++) bytes[k] = text.charCodeAt(k);
  return bytes;
}
