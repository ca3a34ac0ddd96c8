import { decodeBase64, requireWebAssembly } from "../webassembly.js";

/** A kernel as it is built: for shared memory, in base 64. `fused` multiplies and adds in one instruction. */
export interface Binaries {
  readonly plain: string;
  readonly fused?: string;
}

/** "env", "memory", the kind of import, and then the flags "shared, with a maximum". */
const MEMORY_IMPORT = "\x03env\x06memory\x02\x03";
const UNSHARED_FLAGS = 0x01;

/** The fused build runs only where the engine has relaxed SIMD. */
export async function compileKernel(
  { plain, fused }: Binaries,
  mayFuse: boolean,
  isShared: boolean,
): Promise<WebAssembly.Module> {
  await requireWebAssembly();
  if (!mayFuse || !fused) return compile(plain, isShared);
  return compile(fused, isShared).catch(() => compile(plain, isShared));
}

/** A kernel that is not to be shared differs from its build in a single bit. */
function compile(base64: string, isShared: boolean): Promise<WebAssembly.Module> {
  const bytes = decodeBase64(base64);
  if (!isShared) bytes[atob(base64).indexOf(MEMORY_IMPORT) + MEMORY_IMPORT.length - 1] = UNSHARED_FLAGS;
  return WebAssembly.compile(bytes);
}
