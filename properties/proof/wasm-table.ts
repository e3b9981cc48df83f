interface Table {
  get: (this: Table, index: number) => unknown;
  set: (this: Table, index: number, value: unknown) => void;
}

declare const WebAssembly: { Table: { prototype: Table } };

/**
 * z3-solver keeps its own copy of Z3's function table, yet looks up the entry at every call from C++ that may throw.
 * That takes a quarter of its time. This caches the lookups, for a thread that runs nothing but Z3.
 */
export function cacheTableReads(): void {
  const { prototype } = WebAssembly.Table;
  const { get, set } = prototype;
  let cache: { table?: Table; entries: unknown[] } = { entries: [] };
  prototype.get = function (index) {
    if (cache.table !== this) cache = { table: this, entries: [] };
    // Without a length, so sparse an array would become a slow dictionary.
    if (index >= cache.entries.length) cache.entries.length = index + 1;
    return (cache.entries[index] ??= get.call(this, index));
  };
  prototype.set = function (index, value) {
    cache = { entries: [] };
    set.call(this, index, value);
  };
}
