import type { Highs } from "highs";

/** The loader of the highs package, as scripts/embed-highs.js restates it. */
export type Loader = (options: {
  instantiateWasm(imports: WebAssembly.Imports, receive: (instance: WebAssembly.Instance) => void): void;
}) => Promise<Highs>;

/** An instance of the embedded HiGHS. Threads that share the compiled module also share its optimized code. */
export function instantiate(load: Loader, module: WebAssembly.Module): Promise<Highs> {
  return new Promise((resolve, reject) => {
    load({
      instantiateWasm: (imports, receive) => void WebAssembly.instantiate(module, imports).then(receive, reject),
    }).then(resolve, reject);
  });
}

/** An instance of the highs package whose ES module is at this address. */
export async function instantiateFrom(url: string): Promise<Highs> {
  const found = (await import(/* @vite-ignore */ /* webpackIgnore: true */ url)) as { default(): Promise<Highs> };
  return found.default();
}
