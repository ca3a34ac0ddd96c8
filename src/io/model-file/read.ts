import { InputError } from "../../errors.js";
import { decodeText, startsWithBytes } from "../text/decode-text.js";
import { checkSize } from "../text/limits.js";
import { messageOf } from "../text/wording.js";
import type { ModelFile } from "./format.js";
import { parseLp } from "./lp/parse.js";
import { parseMps } from "./mps/parse.js";
import type { ModelFileOptions } from "./options.js";

const GZIP = [0x1f, 0x8b];
const OTHER_PACKERS = {
  bzip2: [0x42, 0x5a, 0x68],
  xz: [0xfd, 0x37, 0x7a, 0x58],
  zip: [0x50, 0x4b, 0x03, 0x04],
  zstd: [0x28, 0xb5, 0x2f, 0xfd],
};
const LP_START = /^\s*(\\|\/\*|m(in|ax)(imi[sz]e|imum)?\b)/i;
const MPS_SECTION = /^[ \t]*(NAME\b|(ROWS|COLUMNS)[ \t]*$)/im;

export async function parseModel(content: Uint8Array | string, options: ModelFileOptions): Promise<ModelFile> {
  const warnings: string[] = [];
  const text = decodeText(typeof content === "string" ? content : await unpack(content), warnings);
  if (!/\S/.test(text)) throw new InputError("the model file is empty");
  const format = options.format ?? (!LP_START.test(text) && MPS_SECTION.test(text) ? "mps" : "lp");
  const draft = format === "mps" ? parseMps(text) : parseLp(text);
  return { model: draft.toModel(options.sense), warnings: [...warnings, ...draft.warnings.list()] };
}

/** The content of a file that may be packed with gzip. Unpacking stops at the size limit. */
async function unpack(bytes: Uint8Array): Promise<Uint8Array> {
  for (const [packer, signature] of Object.entries(OTHER_PACKERS)) {
    if (startsWithBytes(bytes, signature)) throw new InputError(`unpack this ${packer} file first; only gzip is read`);
  }
  if (!startsWithBytes(bytes, GZIP)) return bytes;
  let size = 0;
  const limit = new TransformStream<Uint8Array, Uint8Array>({
    transform(chunk, output) {
      checkSize((size += chunk.length), "the unpacked file");
      output.enqueue(chunk);
    },
  });
  const stream = new Blob([new Uint8Array(bytes)]).stream().pipeThrough(new DecompressionStream("gzip"));
  try {
    return new Uint8Array(await new Response(stream.pipeThrough(limit)).arrayBuffer());
  } catch (error) {
    checkSize(size, "the unpacked file");
    throw new InputError(`this gzip file is damaged or cut short (${messageOf(error)})`);
  }
}
