
// Editing and running examples, on the reference in a worker.
const timeLimit = 10; // seconds

let compiled;
function reference() {
  compiled ??= load("reference.js", "xaReference").then(async ({ worker, wasm }) => {
    const binary = atob(wasm), packed = new Uint8Array(binary.length);
    for (let i = 0; i < binary.length; i++) packed[i] = binary.charCodeAt(i);
    const unpacked = new Blob([packed]).stream().pipeThrough(new DecompressionStream("gzip"));
    return {
      module: await WebAssembly.compile(await new Response(unpacked).arrayBuffer()),
      script: URL.createObjectURL(new Blob([worker], { type: "text/javascript" })),
    };
  });
  compiled.catch(() => { compiled = undefined; });
  return compiled;
}

// Runs a command line until it ends or signal is aborted, and says how it ended.
async function runReference(argv, onOutput, signal) {
  const { module, script } = await reference();
  if (signal.aborted) return "stopped";
  const worker = new Worker(script);
  let timer;
  const ending = await new Promise((resolve) => {
    timer = setTimeout(resolve, timeLimit * 1000, `stopped after ${timeLimit} seconds`);
    signal.addEventListener("abort", () => resolve("stopped"));
    worker.onerror = (event) => resolve("failed: " + event.message);
    worker.onmessage = ({ data }) => "output" in data ? onOutput(data.output) : resolve(data.ending);
    worker.postMessage({ module, argv });
  });
  clearTimeout(timer);
  worker.onmessage = null;
  worker.terminate();
  return ending;
}

// Returns the place of the script among a command's words, which may be past their end.
function scriptIndex(argv) {
  let i = 1;
  while (/^(-[AqEhvf]|--[a-z]+)$/.test(argv[i])) i += argv[i] === "-A" ? 2 : 1;
  return argv[i] === "-e" || argv[i] === "--" ? i + 1 : i;
}

const editors = new Map();

function makeEditor(example) {
  const argv = JSON.parse(example.dataset.argv), at = scriptIndex(argv);
  const field = element("textarea", { value: argv[at] ?? "", spellcheck: false, autocapitalize: "off", ariaLabel: "The script" });
  const output = element("pre", { className: "result" }), status = element("span", { className: "quiet", role: "status" });
  const runButton = element("button", { className: "run", title: "Ctrl+Enter" }, "Run");
  const shareButton = element("button", { className: "share" }, "Copy link");
  let running;

  async function run() {
    running?.abort();
    const own = running = new AbortController();
    runButton.textContent = "Stop";
    status.textContent = compiled ? "running" : "loading the reference";
    output.replaceChildren();
    const words = argv.toSpliced(at, 1, ...(field.value === "" && at >= argv.length ? [] : [field.value]));
    const ending = await runReference(words, (text) => output.append(text), own.signal).catch((error) => error.message);
    if (running !== own) return;
    running = undefined;
    runButton.textContent = "Run";
    status.textContent = ending;
  }
  function fit() { field.rows = Math.min(field.value.split("\n").length + 1, 24); }

  runButton.onclick = () => running ? running.abort() : run();
  shareButton.onclick = async () => {
    history.replaceState(null, "", "#" + example.id + "=" + encodeURIComponent(field.value.toWellFormed()));
    try {
      await navigator.clipboard.writeText(location.href);
      status.textContent = "the link is copied";
    } catch {
      status.textContent = "the link is in the address bar";
    }
  };
  field.oninput = fit;
  field.onkeydown = (event) => {
    if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) run();
  };
  example.append(element("div", { className: "editor" }, field, runButton, shareButton, status, output));
  return { field, fit, run };
}

function openEditor(example, script) {
  if (!editors.has(example)) editors.set(example, makeEditor(example));
  const editor = editors.get(example);
  editor.field.value = script ?? editor.field.value;
  editor.fit();
  editor.field.focus();
  return editor;
}

// A shared script is shown, and runs only when its reader says so.
function openShared() {
  const [, id, script] = location.hash.match(/^#(example\.[^=]+)=(.*)$/) ?? [];
  const example = id && document.getElementById(id);
  if (!example?.dataset.argv) return;
  example.scrollIntoView();
  try {
    openEditor(example, decodeURIComponent(script));
  } catch {
    openEditor(example, "# The link was cut short:\n" + script);
  }
}

for (const example of document.querySelectorAll(".example[data-argv]")) {
  example.querySelector(".marks").append(element("button", { className: "try", onclick: () => openEditor(example).run() }, "Try"));
}
addEventListener("hashchange", openShared);
openShared();
