import { Session, type Runtime } from "node:inspector";

/** Where a function was written, and the variables that it can see from there, innermost first. */
export interface Closure {
  readonly url: string;
  /** Counted from 0. */
  readonly line: number;
  readonly scopes: readonly object[];
}

/** Runs `use` with a reader of closures. JavaScript hides them, but this process's own inspector does not. */
export function withClosures<T>(use: (closureOf: (fn: unknown) => Closure | undefined) => T): T {
  const session = new Session();
  // Within one thread, the inspector answers before `post` returns.
  const post = <R>(method: string, params?: object): R => {
    let answer: [Error | null, unknown] = [new Error(`${method} got no answer`), undefined];
    session.post(method, params, (error, result) => (answer = [error, result]));
    if (answer[0]) throw answer[0];
    return answer[1] as R;
  };
  const urls = new Map<string, string>();
  const holder: { fn?: unknown; scopes?: { description: string; object: object }[] } = {};
  session.connect();
  try {
    session.on("Debugger.scriptParsed", ({ params }) => urls.set(params.scriptId, params.url));
    post("Debugger.enable");
    post("Debugger.disable");
    Reflect.set(globalThis, "sparcasClosure", holder);
    const { objectId } = post<Runtime.EvaluateReturnType>("Runtime.evaluate", {
      expression: "sparcasClosure",
    }).result;
    Reflect.deleteProperty(globalThis, "sparcasClosure");
    const onHolder = (functionDeclaration: string, ...args: object[]): Runtime.RemoteObject =>
      post<Runtime.CallFunctionOnReturnType>("Runtime.callFunctionOn", {
        objectId,
        functionDeclaration,
        arguments: args,
      }).result;

    return use((fn) => {
      holder.fn = fn;
      const { internalProperties = [] } = post<Runtime.GetPropertiesReturnType>("Runtime.getProperties", {
        objectId: onHolder("function () { return this.fn; }").objectId,
        ownProperties: true,
      });
      const [location, scopes] = ["[[FunctionLocation]]", "[[Scopes]]"].map(
        (wanted) => internalProperties.find(({ name }) => name === wanted)?.value,
      );
      if (!location || !scopes) return undefined;
      onHolder("function (scopes) { this.scopes = scopes; }", { objectId: scopes.objectId });
      const { scriptId, lineNumber } = location.value as { scriptId: string; lineNumber: number };
      const local = Array.from(holder.scopes ?? []).filter(({ description }) => description !== "Global");
      return {
        url: urls.get(scriptId) || "<anonymous>",
        line: lineNumber,
        scopes: local.map(({ object }) => object),
      };
    });
  } finally {
    session.disconnect();
  }
}
