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

	"github.com/chromedp/cdproto/emulation"
	"github.com/chromedp/chromedp"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/reports/internal/shell"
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

// awaitLimit only keeps a failure from hanging. The longest wait is for all the examples to run.
const awaitLimit = 8 * time.Minute

// await waits until a JavaScript expression has a value.
func (b browser) await(script, want string) {
	b.Helper()
	got := ""
	for start := time.Now(); time.Since(start) < awaitLimit; time.Sleep(20 * time.Millisecond) {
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
	site := "file://" + writeSite(t, reports.Site{Pages: pages, Wasm: buildWasm(t), Highlight: xarpite.Highlight})
	for _, part := range []struct {
		name string
		test func(b browser)
	}{
		{"entry", func(b browser) { b.testEntry(site) }},
		{"search", func(b browser) { b.testSearch(site) }},
		{"highlighting", func(b browser) { b.testHighlighting(site) }},
		{"try", func(b browser) { b.testTry(site) }},
		{"examples", func(b browser) { b.testExamples(site, spec.Examples(pages)) }},
	} {
		t.Run(part.name, func(t *testing.T) { part.test(browser{t, b.ctx}) })
	}
}

// awaitPage waits until a page, such as en/index.html, has loaded.
func (b browser) awaitPage(file string) {
	b.Helper()
	b.await(`document.readyState + " " + location.pathname.split("/").slice(-2).join("/")`, "complete "+file)
}

func (b browser) testEntry(site string) {
	for languages, want := range map[string]string{"ja-JP,en": "ja", "fr,en-GB,ja": "en", "fr": "en"} {
		override := emulation.SetUserAgentOverrideParams{UserAgent: "test", AcceptLanguage: languages}
		if _, err := chromedp.Call(b.ctx, emulation.SetUserAgentOverride, override); err != nil {
			b.Fatal(err)
		}
		b.do(chromedp.Navigate(site + "/en/array.html"))
		b.evaluate(`location.href = "../index.html"`)
		b.awaitPage(want + "/index.html")
	}
	b.click("[rel=next]")
	b.await(`location.pathname.endsWith("/tour.html")`, "true")
}

func (b browser) testSearch(site string) {
	for language, firstHits := range map[string]map[string]string{
		"en": {"stdin": "io", "uppercase": "text", "map": "stream", "if": "boolean", "for": "stream", "sort": "stream-functions", "json": "json"},
		"ja": {"標準入力": "io", "大文字": "text", "まっぷ": "stream", "条件分岐": "boolean", "繰り返し": "stream", "ｉｆ": "boolean", "宇宙船": "comparison"},
	} {
		b.do(chromedp.Navigate(site + "/" + language + "/array.html"))
		for words, page := range firstHits {
			b.fill("search input", words)
			b.await(query("search a")+`?.search === "?search=" + encodeURIComponent(`+strconv.Quote(words)+")", "true")
			if got := b.evaluate(query("search a") + ".pathname"); !strings.HasSuffix(got, "/"+language+"/"+page+".html") {
				b.Errorf("the first hit for %s is in %s, want %s", words, got, page)
			}
		}
	}

	const isAtChunk = `document.querySelector(":target")?.textContent.includes("CHUNK")`
	b.do(chromedp.Navigate(site + "/en/array.html"))
	b.fill("search input", "chunk")
	b.await(query("search a")+"?.checkVisibility()", "true")
	b.click("search a")
	b.awaitPage("en/stream-functions.html")
	b.await(isAtChunk, "true")
	b.click("header .languages a")
	b.awaitPage("ja/stream-functions.html")
	b.await(isAtChunk, "true")
}

func (b browser) testHighlighting(site string) {
	b.do(chromedp.Navigate(site + "/en/tour.html"))
	colours := map[string]bool{}
	selectors := []string{".command", ".token-builtin", ".token-number", ".token-operator", ".token-string"}
	for _, scheme := range []string{"light", "dark"} {
		media := emulation.SetEmulatedMediaParams{Features: []*emulation.MediaFeature{{Name: "prefers-color-scheme", Value: scheme}}}
		if _, err := chromedp.Call(b.ctx, emulation.SetEmulatedMedia, media); err != nil {
			b.Fatal(err)
		}
		for _, selector := range selectors {
			colours[b.evaluate("getComputedStyle("+query(selector)+").color")] = true
		}
	}
	if len(colours) != 2*len(selectors) {
		b.Errorf("some kinds of token share a colour: %v", colours)
	}
}

func (b browser) testTry(site string) {
	status, result := query(".editor [role=status]")+".textContent", query(".editor .result")+".textContent"
	b.do(chromedp.Navigate(site + "/en/tour.html"))
	b.await(`"reference" in xaData`, "false")
	b.evaluate(`window.fractions = new Set()`)
	b.evaluate(`new MutationObserver(() => fractions.add(document.querySelector("progress:not([hidden])")?.value))
		.observe(document.body, {subtree: true, attributeFilter: ["value"]})`)
	b.click(`.example[data-invocation]:not([data-invocation*='"stdin":""']) .try`)
	b.await(status, "exit status 0")
	b.await(result+" === "+query(".example:has(.editor) .output")+".textContent", "true")
	b.await("[...fractions].some(fraction => 0 < fraction && fraction < 1)", "true")

	const script, stdin = `SLEEP(1); (INL | _ * 2), READ("/etc/passwd") !? "no file", EXEC("ls") !? "no process"`, "<b>あ\n&stdin="
	b.fill(".editor .script", script)
	b.fill(".editor .stdin", stdin)
	b.click(".editor .run")
	b.await(result, "<b>あ<b>あ\n&stdin=&stdin=\nno file\nno process\n")
	b.await(status, "exit status 0")
	b.click(".editor .share")
	b.await(status+`.includes("link")`, "true")
	shared := b.evaluate("location.href")

	b.fill(".editor .script", `COUNT(INL)`)
	b.fill(".editor .stdin", strings.Repeat("more than one read\n", 5000))
	b.click(".editor .run")
	b.await(result+"+"+status, "5000\nexit status 0")

	b.fill(".editor .script", `OUT("started"); SLEEP(1); LOOP >> VOID`)
	b.click(".editor .run")
	b.await(result, "started\n")
	b.click(".editor .run")
	b.await(status, "stopped")

	b.do(chromedp.Navigate(site + "/en/index.html"))
	b.do(chromedp.Navigate(shared))
	b.await(query(".editor .script")+"?.value", script)
	b.await(query(".editor .stdin")+"?.value", stdin)
	b.await(status, "") // it has not run

	b.do(chromedp.Navigate(site + "/ja/tour.html"))
	b.await(`document.querySelectorAll(".example:not(:has(.try))").length + `+query(".try")+".textContent", "0試す")
}

func TestSiteOpensDetailsForAnAnchorOrASearchHit(t *testing.T) {
	b := startBrowser(t)
	pages := manual(t, map[string]string{"docs/p.md": "# P\n## Tea\nGreen.\n\n<details><summary>More</summary>\n\n§shell\n$ green oolong\n§\n</details>\n"})
	page := "file://" + writeSite(t, reports.Site{Pages: pages}) + "/p.html"
	isOpen := query("details") + ".open"
	for words, want := range map[string]string{"green": "false", "oolong": "true"} {
		b.do(chromedp.Navigate(page))
		b.fill("search input", words)
		b.await(query("search a")+"?.checkVisibility()", "true")
		b.click("search a")
		b.await("location.search + location.hash + document.readyState", "?search="+words+"#teacomplete")
		b.await(isOpen+` + " " + (CSS.highlights.get("search").size > 0)`, want+" true")
	}
	b.do(chromedp.Navigate(page))
	b.await(isOpen, "false")
	b.evaluate("location.hash = " + query(".example") + ".id")
	b.await(isOpen, "true")
}

// needsHost reports whether a command line uses more than the page gives it.
func needsHost(argv []string) bool {
	standardStreams := []string{"I", "IN", "INL", "INB", "O", "OUT", "OUTL", "OUTB"}
	return slices.ContainsFunc(xarpite.Uses(argv), func(f xarpite.Feature) bool {
		page, _, _ := strings.Cut(f.Section, "#")
		isOutside := slices.Contains([]string{"io.md", "process.md", "module.md"}, page) && !slices.Contains(standardStreams, f.Name)
		return isOutside || f.Name == "PWD" || f.Name == "ENV" || f.Name == "-f"
	})
}

// testExamples runs, as Try would, each English example that needs no files or processes.
func (b browser) testExamples(site string, examples []spec.Example) {
	var calls []map[string]any
	examples = slices.DeleteFunc(examples, func(e spec.Example) bool {
		call, ok := shell.Simplify(e.Command)
		if e.Language != "en" || len(e.Before) > 0 || !ok || !slices.Contains(spec.Reader{}.Programs(), call.Argv[0]) || needsHost(call.Argv) {
			return true
		}
		calls = append(calls, map[string]any{"argv": call.Argv, "stdin": call.Stdin})
		return false
	})
	b.do(chromedp.Navigate(site + "/en/index.html"))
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
	for _, file := range []string{"xa-conform/results.html", "%3Cimg%20src=x%3E.html"} {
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
