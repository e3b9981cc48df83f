// Lifetimes. Brokers, processes, threads, locks and temporary folders each belong to one of Effect's scopes.
import * as Effect from "effect/Effect";
import * as Scope from "effect/Scope";

/** Hands a resource to the scope, and returns it. */
export type Own = <T extends { close(): unknown }>(resource: T) => T;

/** However `use` ends, all that it owns is then closed, one at a time and the last first, even if one fails. */
export const scoped = <T>(use: (own: Own) => Promise<T>): Promise<T> =>
  Effect.runPromise(
    Effect.scopedWith((scope) => {
      const own: Own = (resource) => {
        const close = Effect.promise(async () => await resource.close());
        Effect.runFork(Scope.addFinalizer(scope, close));
        return resource;
      };
      return Effect.tryPromise({ try: () => use(own), catch: (error) => error });
    }),
  );

/** Calls `listener` when the signal aborts, or at once if it has, unless the scope has ended. */
export function onAbort(own: Own, signal: AbortSignal | undefined, listener: () => void): void {
  if (signal?.aborted) return listener();
  signal?.addEventListener("abort", listener);
  own({ close: () => signal?.removeEventListener("abort", listener) });
}

export const whenAborted = (own: Own, signal: AbortSignal): Promise<void> =>
  new Promise((done) => onAbort(own, signal, () => done()));
