package reports_test

import (
	"encoding/json"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"testing"
	"time"

	"github.com/chromedp/chromedp"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

func buildWasm(t *testing.T) []byte {
	file := filepath.Join(t.TempDir(), "xa.wasm")
	build := exec.Command("go", "build", "-ldflags=-s", "-o", file, "../cmd/xa")
	build.Env = append(os.Environ(), "GOOS=wasip1", "GOARCH=wasm", "CGO_ENABLED=0")
	output, err := build.CombinedOutput()
	wasm, _ := os.ReadFile(file)
	if err != nil {
		t.Fatalf("%v\n%s", err, output)
	}
	return wasm
}

// await waits for a script's value. The limit only keeps a failure from hanging.
func (b browser) await(script, want string) {
	b.Helper()
	got := ""
	for start := time.Now(); time.Since(start) < 8*time.Minute; time.Sleep(20 * time.Millisecond) {
		// It fails while a page is being replaced.
		got, _ = chromedp.Run(b.ctx, chromedp.Evaluate[string]("String("+script+")"))
		if got == want {
			return
		}
	}
	b.Fatalf("%s is %q, want %q", script, got, want)
}

func query(selector string) string { return "document.querySelector(" + strconv.Quote(selector) + ")" }

func (b browser) click(selector string) { b.evaluate(query(selector) + ".click()") }

func (b browser) fill(selector, text string) {
	b.evaluate(fmt.Sprintf(`(e => { e.value = %q; e.dispatchEvent(new Event("input")) })(%s)`, text, query(selector)))
}

func TestSiteInBrowser(t *testing.T) {
	b := startBrowser(t)
	pages, err := spec.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	dir := writeSite(t, reports.Site{Pages: pages, Wasm: buildWasm(t)})
	const (
		place  = `location.pathname.split("/").slice(-2).join("/")`
		target = `document.querySelector(":target")?.textContent.includes("CHUNK")`
	)
	status, result := query(".editor [role=status]")+".textContent", query(".editor .result")+".textContent"

	b.do(chromedp.Navigate("file://" + dir + "/en/array.html"))
	b.fill("search input", "chunk")
	b.await(query("search a")+"?.checkVisibility()", "true")
	b.click("search a")
	b.await(place+"+"+target+"+document.readyState", "en/stream-functions.htmltruecomplete")
	b.click("header .languages a")
	b.await(place+"+"+target+"+document.readyState", "ja/stream-functions.htmltruecomplete")
	b.fill("search input", "宇宙船")
	b.await(query("search a")+`?.href.includes("/ja/comparison.html#")`, "true")

	b.await("typeof xaReference", "undefined")
	b.click(".try")
	b.await(status, "exit status 0")
	b.await(result+" === "+query(".example:has(.editor) .output")+".textContent", "true")

	const edited = `SLEEP(1); "<b>あ" * 2, READ("/etc/passwd") !? "no file", EXEC("ls") !? "no process"`
	b.fill(".editor textarea", edited)
	b.click(".editor .run")
	b.await(result, "<b>あ<b>あ\nno file\nno process\n")
	b.click(".editor .share")
	shared := b.evaluate("location.href")

	b.await(status+` !== "running"`, "true")
	b.fill(".editor textarea", `OUT("started"); SLEEP(1); LOOP >> VOID`)
	b.click(".editor .run")
	b.await(result, "started\n")
	b.click(".editor .run")
	b.await(status, "stopped")

	b.do(chromedp.Navigate("file://" + dir + "/index.html"))
	b.do(chromedp.Navigate(shared))
	b.await(query(".editor textarea")+"?.value", edited)

	b.runExamples(spec.Examples(pages))
}

// needsHost reports whether a command line uses more than the page gives it.
func needsHost(argv []string) bool {
	return slices.ContainsFunc(xarpite.Uses(argv), func(f xarpite.Feature) bool {
		page, _, _ := strings.Cut(f.Section, "#")
		isOutside := slices.Contains([]string{"io.md", "process.md", "module.md"}, page) && !strings.HasPrefix(f.Name, "OUT")
		return isOutside || f.Name == "PWD" || f.Name == "ENV" || f.Name == "-f"
	})
}

// runExamples runs each plain example that needs no host, as the page would.
func (b browser) runExamples(examples []spec.Example) {
	var calls [][]string
	examples = slices.DeleteFunc(examples, func(e spec.Example) bool {
		argv, isPlain := e.PlainCall()
		if e.Language != "en" || !isPlain || !slices.Contains(spec.Reader{}.Programs(), argv[0]) || needsHost(argv) {
			return true
		}
		calls = append(calls, argv)
		return false
	})
	encoded, _ := json.Marshal(calls)
	b.evaluate(`(async calls => {
		const outputs = calls.map(() => "");
		let next = 0;
		await Promise.all([1, 2].map(async () => {
			for (let i; (i = next++) < calls.length;) await runReference(calls[i], text => outputs[i] += text, new AbortController().signal);
		}));
		window.outputs = JSON.stringify(outputs);
	})(` + string(encoded) + `)`)
	b.await("typeof outputs", "string")
	var outputs []string
	if err := json.Unmarshal([]byte(b.evaluate("outputs")), &outputs); err != nil || len(outputs) < 1000 {
		b.Fatalf("%d outputs; %v", len(outputs), err)
	}
	for i, e := range examples {
		got := spec.Normalize(outputs[i])
		if e.Pattern == "" && got != spec.Normalize(e.Expected) || !regexp.MustCompile(e.Pattern).MatchString(got) {
			b.Errorf("%s:%d: in WebAssembly it prints %.300q", e.File, e.Line, got)
		}
	}
}

func TestHostilePageRunsNothing(t *testing.T) {
	b := startBrowser(t)
	const attack = `document.title='hacked'`
	pages := manual(t, map[string]string{"docs/<img src=x>.md": strings.ReplaceAll(`# <img src=x onerror="@"> T
<script>@</script>

<details open ontoggle="@"><iframe srcdoc="<script>@</script>"></iframe>

Text <svg onload="@"> <b onclick="@">b</b> [a](javascript:@) [b](&#106;avascript:@) [c](< javascript:@>) [d](JAVA&Tab;SCRIPT:@)
<javascript:@> ![e](javascript:@) [f](data:text/html,x) [g](./javascript:@) [h](x 'y" onclick="@')
§shell"><script>@</script>
x
§
§shell
$ xa '</pre><script>"@"</script>'
# </pre><script>@</script>
§`, "@", attack)})
	run := hostileReport().Runs[0]
	run.Results[0].ID, run.Results[0].Digest = pages[0].Examples[0].ID, pages[0].Examples[0].Digest()
	dir := writeSite(t, reports.Site{Pages: pages, Runs: []runner.Run{run}, Wasm: []byte("unused")})

	b.do(chromedp.EmulateViewport(360, 700))
	for _, file := range []string{"index.html", "%3Cimg%20src=x%3E.html"} {
		b.do(chromedp.Navigate("file://" + dir + "/" + file))
		b.fill("search input", "script")
		b.await(query("search a")+"?.checkVisibility()", "true")
		// The policy would stop these too, so look for the markup and not only for its effect.
		got := b.evaluate(`[
			document.title === "hacked",
			document.querySelectorAll("body :is(script, img, iframe, svg)").length,
			[...document.querySelectorAll("*")].some(e => e.getAttributeNames().some(name => name.startsWith("on"))),
			[...document.links].some(a => a.protocol !== "file:"),
			document.documentElement.scrollWidth > 360]`)
		if got != "false,0,false,false,false" {
			t.Errorf("%s: whether it ran, its elements, handlers, other links, and whether it is too wide: %s", file, got)
		}
	}
	if got := b.evaluate(query(".example .actual") + ".textContent"); !strings.Contains(got, "<script>") {
		t.Errorf("the diff shows %q", got)
	}
}
