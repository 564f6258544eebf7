
// The Try button: an editor for an example, which runs on the reference in a worker.

const timeLimitSeconds = 10;
const outputLimitMiB = 1;
const maxEditorRows = 24;

let compiledReference; // a promise, once loading has started
let loadedFraction = 0;

function setLoadedFraction(fraction) {
  loadedFraction = fraction;
  for (const bar of document.querySelectorAll(".editor progress")) bar.value = fraction;
}

function decodeBase64(text) {
  const binary = atob(text);
  const bytes = new Uint8Array(binary.length);
  for (let i = 0; i < binary.length; i++) bytes[i] = binary.charCodeAt(i);
  return bytes;
}

async function compileReference() {
  const { worker, parts } = await loadData("reference");
  let loaded = 0;
  const compressed = await Promise.all(parts.map(async (name) => {
    const bytes = decodeBase64(await loadData(name));
    setLoadedFraction(++loaded / parts.length);
    return bytes;
  }));
  const wasm = new Blob(compressed).stream().pipeThrough(new DecompressionStream("gzip"));
  return {
    module: await WebAssembly.compile(await new Response(wasm).arrayBuffer()),
    workerURL: URL.createObjectURL(new Blob([worker], { type: "text/javascript" })),
  };
}

function loadReference() {
  compiledReference ??= compileReference().catch((error) => {
    compiledReference = undefined; // so that the next run tries again
    throw error;
  });
  return compiledReference;
}

// Runs a command line until it ends or signal is aborted. Returns a message that says how it ended.
async function runReference({ argv, stdin }, onOutput, signal) {
  const { module, workerURL } = await loadReference();
  if (signal.aborted) return t("stopped");
  const worker = new Worker(workerURL);
  const { promise: ended, resolve: end } = Promise.withResolvers();
  const timer = setTimeout(end, timeLimitSeconds * 1000, t("stopped after {0} seconds", timeLimitSeconds));
  const listeners = new AbortController();
  signal.addEventListener("abort", () => end(t("stopped")));
  worker.addEventListener("error", (event) => end(t("failed: {0}", event.message)));
  worker.addEventListener("message", ({ data }) => {
    if ("output" in data) onOutput(data.output);
    else if ("exitStatus" in data) end(t("exit status {0}", data.exitStatus));
    else if (data.outputIsFull) end(t("stopped after {0} MiB of output", outputLimitMiB));
    else end(t("failed: {0}", data.error));
  }, { signal: listeners.signal });
  worker.postMessage({ module, argv, stdin, maxOutput: outputLimitMiB << 20 });
  const message = await ended;
  clearTimeout(timer);
  listeners.abort();
  worker.terminate();
  return message;
}

// Returns the index of the script among a command's arguments, which may be past their end.
function scriptIndex(argv) {
  let i = 1;
  while (/^(-[AqEhvf]|--[a-z]+)$/.test(argv[i])) i += argv[i] === "-A" ? 2 : 1;
  return argv[i] === "-e" || argv[i] === "--" ? i + 1 : i;
}

// A text area that grows with its text.
class Field {
  constructor(className, label) {
    this.area = element("textarea", { className, spellcheck: false, autocapitalize: "off", ariaLabel: label });
    this.area.addEventListener("input", () => this.set(this.area.value));
  }

  // The text is kept apart from the text area, which would turn CR LF into LF.
  set(text) {
    this.text = text;
    if (this.area.value !== text) this.area.value = text;
    this.area.rows = Math.min(Math.max(text.split("\n").length, 2), maxEditorRows);
  }
}

function button(className, label, onClick) {
  const created = element("button", { className }, label);
  created.addEventListener("click", onClick);
  return created;
}

class Editor {
  script = new Field("script", t("Script"));
  stdin = new Field("stdin", t("Standard input"));
  stdinDetails = element("details", {}, element("summary", {}, t("Standard input")), this.stdin.area);
  runButton = button("run", t("Run"), () => this.currentRun ? this.currentRun.abort() : this.run());
  progress = element("progress", { hidden: true, ariaLabel: t("loading the interpreter") });
  status = element("span", { className: "quiet", role: "status" });
  output = element("pre", { className: "result" });
  currentRun; // an AbortController, while a run lasts

  constructor(example) {
    this.example = example;
    this.original = JSON.parse(example.dataset.invocation);
    this.scriptIndex = scriptIndex(this.original.argv);
    this.fill(this.original.argv[this.scriptIndex] ?? "", this.original.stdin);
    this.runButton.title = "Ctrl+Enter";
    const shareButton = button("share", t("Copy link"), () => this.share());
    const box = element("div", { className: "editor" },
      this.script.area, this.stdinDetails, this.runButton, shareButton, this.progress, this.status, this.output);
    box.addEventListener("keydown", (event) => {
      if (event.key === "Enter" && (event.ctrlKey || event.metaKey)) this.run();
    });
    example.append(box);
  }

  fill(script, stdin) {
    this.script.set(script);
    this.stdin.set(stdin);
    this.stdinDetails.open = stdin !== "";
  }

  invocation() {
    const { argv } = this.original;
    const hasScript = this.scriptIndex < argv.length || this.script.text !== "";
    return { argv: hasScript ? argv.toSpliced(this.scriptIndex, 1, this.script.text) : argv, stdin: this.stdin.text };
  }

  async run() {
    this.currentRun?.abort();
    const run = new AbortController();
    this.currentRun = run;
    this.runButton.textContent = t("Stop");
    this.output.replaceChildren();
    let message;
    try {
      await this.loadWithProgress();
      message = await runReference(this.invocation(), (text) => this.output.append(text), run.signal);
    } catch (error) {
      message = error.message;
    }
    if (this.currentRun !== run) return; // a newer run has replaced this one
    this.currentRun = undefined;
    this.runButton.textContent = t("Run");
    this.status.textContent = message;
  }

  async loadWithProgress() {
    this.status.textContent = t("loading the interpreter");
    this.progress.value = loadedFraction;
    this.progress.hidden = false;
    try {
      await loadReference();
    } finally {
      this.progress.hidden = true;
    }
    this.status.textContent = t("running");
  }

  // The link is #EXAMPLE=SCRIPT, and then &stdin=INPUT if the input was edited.
  async share() {
    let fragment = `#${this.example.id}=${encodeURIComponent(this.script.text.toWellFormed())}`;
    if (this.stdin.text !== this.original.stdin) fragment += `&stdin=${encodeURIComponent(this.stdin.text.toWellFormed())}`;
    history.replaceState(null, "", fragment);
    try {
      await navigator.clipboard.writeText(location.href);
      this.status.textContent = t("the link is copied");
    } catch {
      this.status.textContent = t("the link is in the address bar");
    }
  }
}

const editors = new Map();

function openEditor(example) {
  if (!editors.has(example)) editors.set(example, new Editor(example));
  const editor = editors.get(example);
  editor.script.area.focus();
  return editor;
}

// Shows the script of a shared link. It comes from someone else, so it runs only when the reader presses Run.
function openSharedLink() {
  const [, id, script, stdin] = location.hash.match(/^#(example\.[^=]+)=(.*?)(?:&stdin=(.*))?$/) ?? [];
  const example = id && document.getElementById(id);
  if (!example?.dataset.invocation) return;
  reveal(example);
  example.scrollIntoView();
  const editor = openEditor(example);
  try {
    editor.fill(decodeURIComponent(script), stdin === undefined ? editor.original.stdin : decodeURIComponent(stdin));
  } catch {
    editor.fill(`# ${t("The link was cut short:")}\n${script}`, editor.original.stdin);
  }
}

for (const example of document.querySelectorAll(".example[data-invocation]")) {
  const tryButton = button("try", t("Try"), () => openEditor(example).run());
  tryButton.title = t("Runs in your browser, without files, processes or a network");
  example.querySelector(".badges").append(tryButton);
}
addEventListener("hashchange", openSharedLink);
openSharedLink();
