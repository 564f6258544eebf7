"use strict";
// Runs one WASI program. All that it can reach is here: its arguments, a clock,
// random bytes, an empty input, and an output that goes to the page.
const success = 0, badFile = 8, unsupported = 52;
const maxOutput = 1 << 20; // bytes

class Ending extends Error {}

function system(argv, memory) {
  const view = () => new DataView(memory().buffer);
  const bytes = (start, length) => new Uint8Array(memory().buffer, start >>> 0, length);
  const store = (address, count) => view().setUint32(address >>> 0, count, true);
  const now = () => BigInt(Math.round((performance.timeOrigin + performance.now()) * 1e3)) * 1000n;
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let written = 0;

  function strings(texts) {
    const encoded = texts.map((text) => new TextEncoder().encode(text + "\0"));
    return {
      sizes(count, size) {
        store(count, encoded.length);
        store(size, encoded.reduce((sum, text) => sum + text.length, 0));
      },
      get(pointers, buffer) {
        encoded.forEach((text, i) => {
          store(pointers + 4 * i, buffer);
          bytes(buffer, text.length).set(text);
          buffer += text.length;
        });
      },
    };
  }
  const args = strings(argv), environment = strings(["PWD=/"]);

  return {
    args_sizes_get: args.sizes, args_get: args.get,
    environ_sizes_get: environment.sizes, environ_get: environment.get,
    clock_time_get: (clock, precision, time) => view().setBigUint64(time >>> 0, now(), true),
    random_get(start, length) { crypto.getRandomValues(bytes(start, length)); },
    sched_yield() {},
    proc_exit(status) { throw new Ending("exit status " + status); },
    fd_prestat_get: () => badFile, // there is no folder
    fd_fdstat_get(file, stat) { bytes(stat, 24).fill(0); },
    fd_read: (file, vectors, count, read) => store(read, 0),
    fd_write(file, vectors, count, taken) {
      let total = 0;
      for (let i = 0; i < count; i++) {
        const [start, length] = [0, 4].map((field) => view().getUint32((vectors >>> 0) + 8 * i + field, true));
        postMessage({ output: decoder.decode(bytes(start, Math.min(length, maxOutput - written)), { stream: true }) });
        total += length;
        written += length;
        if (written >= maxOutput) throw new Ending("stopped after 1 MiB of output");
      }
      store(taken, total);
    },
    // Go waits only for a clock here, and a worker has no way to sleep.
    poll_oneoff(subscriptions, events, count, ready) {
      const end = now() + view().getBigUint64((subscriptions >>> 0) + 24, true);
      while (now() < end);
      store(ready, 0);
    },
  };
}

onmessage = async ({ data: { module, argv } }) => {
  let instance;
  const calls = system(argv, () => instance.exports.memory), imports = {};
  for (const { name } of WebAssembly.Module.imports(module)) {
    imports[name] = (...parameters) => name in calls ? calls[name](...parameters) ?? success : unsupported;
  }
  try {
    instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: imports });
    instance.exports._start();
  } catch (error) {
    postMessage({ ending: error instanceof Ending ? error.message : "failed: " + error.message });
  }
};
