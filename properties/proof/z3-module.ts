import { readFile } from "node:fs/promises";
import { createRequire } from "node:module";

declare const WebAssembly: {
  compile(bytes: Uint8Array): Promise<object>;
  Instance: new (module: object, imports: object) => object;
};

/** What the solver's threads are given. Without `z3`, a thread loads Z3 itself, and reports why it cannot. */
export interface Z3Data {
  z3?: object;
}

let compiled: Promise<object> | undefined;

async function compile(): Promise<object> {
  const path = createRequire(import.meta.url).resolve("z3-solver/build/z3-built.wasm");
  return WebAssembly.compile(await readFile(path));
}

/** Z3's code, compiled once for the process. Threads share it, with all that V8 has since optimized in it. */
export const compiledZ3 = (): Promise<object> => (compiled ??= compile());

/** The settings that make Emscripten start from that code. */
export const startingFrom = (z3: object): Record<string, unknown> => ({
  instantiateWasm: (imports: object, receive: (instance: object, module: object) => unknown) =>
    receive(new WebAssembly.Instance(z3, imports), z3),
});
