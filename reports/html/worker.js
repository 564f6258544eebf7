"use strict";
// Runs one WASI (preview 1) program. It can reach only its arguments, a clock,
// random bytes, the standard input that it is given, and an output to the page.
// Addresses arrive as signed integers, so each is converted with >>> 0.

// WASI's error numbers, and its layout of the structures that are used here.
const success = 0, badFile = 8, unsupported = 52;
const pointerSize = 4, iovecSize = 8, fdstatSize = 24, subscriptionTimeoutOffset = 24;

// An Exit unwinds the program. Its message goes to the page.
class Exit {
  constructor(message) { this.message = message; }
}

function systemCalls({ argv, stdin, maxOutput }, memory) {
  const view = () => new DataView(memory().buffer);
  const bytes = (start, length) => new Uint8Array(memory().buffer, start >>> 0, length);
  const store = (address, count) => view().setUint32(address >>> 0, count, true);
  const now = () => BigInt(Math.round((performance.timeOrigin + performance.now()) * 1e3)) * 1000n;
  const decoder = new TextDecoder("utf-8", { ignoreBOM: true });
  let unread = new TextEncoder().encode(stdin);
  let written = 0;

  // Returns the buffers that an array of iovec structures points to.
  function buffers(iovecs, count) {
    return Array.from({ length: count }, (_, i) => {
      const iovec = (iovecs >>> 0) + iovecSize * i;
      return bytes(view().getUint32(iovec, true), view().getUint32(iovec + pointerSize, true));
    });
  }

  function strings(texts) {
    const encoded = texts.map((text) => new TextEncoder().encode(text + "\0"));
    return {
      sizes(count, size) {
        store(count, encoded.length);
        store(size, encoded.reduce((sum, text) => sum + text.length, 0));
      },
      get(pointers, buffer) {
        encoded.forEach((text, i) => {
          store(pointers + pointerSize * i, buffer);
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
    proc_exit(status) { throw new Exit({ exitStatus: status }); },
    fd_prestat_get: () => badFile, // no directory is opened for the program
    fd_fdstat_get(file, stat) { bytes(stat, fdstatSize).fill(0); },
    fd_read(file, iovecs, count, readCount) {
      const before = unread.length;
      for (const buffer of buffers(iovecs, count)) {
        buffer.set(unread.subarray(0, buffer.length));
        unread = unread.subarray(buffer.length);
      }
      store(readCount, before - unread.length);
    },
    fd_write(file, iovecs, count, writtenCount) {
      const before = written;
      for (const buffer of buffers(iovecs, count)) {
        postMessage({ output: decoder.decode(buffer.subarray(0, maxOutput - written), { stream: true }) });
        written += buffer.length;
        if (written >= maxOutput) throw new Exit({ outputIsFull: true });
      }
      store(writtenCount, written - before);
    },
    // Go polls only to sleep. This spins, because Atomics.wait needs HTTP headers that a static site cannot set.
    poll_oneoff(subscriptions, events, count, ready) {
      const end = now() + view().getBigUint64((subscriptions >>> 0) + subscriptionTimeoutOffset, true);
      while (now() < end);
      store(ready, 0);
    },
  };
}

addEventListener("message", async ({ data: request }) => {
  const { module } = request;
  let instance;
  const calls = systemCalls(request, () => instance.exports.memory);
  const imports = {};
  for (const { name } of WebAssembly.Module.imports(module)) {
    imports[name] = (...parameters) => name in calls ? calls[name](...parameters) ?? success : unsupported;
  }
  try {
    instance = await WebAssembly.instantiate(module, { wasi_snapshot_preview1: imports });
    instance.exports._start();
  } catch (error) {
    postMessage(error instanceof Exit ? error.message : { error: error.message });
  }
});
