package reports_test

import (
	"encoding/json"
	"maps"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// manual writes files into a new folder, and reads the pages in its folder docs. § stands for a code fence.
func manual(t *testing.T, files map[string]string) []*spec.Page {
	dir := t.TempDir()
	for name, content := range files {
		file := filepath.Join(dir, name)
		if os.MkdirAll(filepath.Dir(file), 0o777) != nil || os.WriteFile(file, []byte(strings.ReplaceAll(content, "§", "```")), 0o666) != nil {
			t.Fatal("cannot write", file)
		}
	}
	pages, err := spec.Reader{}.Read(filepath.Join(dir, "docs"))
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

func writeSite(t *testing.T, site reports.Site) (dir string) {
	dir = t.TempDir()
	if err := site.Write(dir); err != nil {
		t.Fatal(err)
	}
	return dir
}

// wantInFile checks that a file has each text, or lacks it if the text starts with "not ".
func wantInFile(t *testing.T, dir, name string, wanted ...string) {
	t.Helper()
	content, err := os.ReadFile(filepath.Join(dir, name))
	for _, want := range wanted {
		unwanted, isNegated := strings.CutPrefix(want, "not ")
		if err != nil || strings.Contains(string(content), unwanted) == isNegated {
			t.Errorf("%s should hold %s; %v\n%s", name, want, err, content)
		}
	}
}

func passing(examples []spec.Example) runner.Run {
	var results []runner.Result
	for _, e := range examples {
		results = append(results, runner.Result{ID: e.ID, Status: runner.Pass, Digest: e.Digest()})
	}
	return runOf("mine", results...)
}

func TestSiteLinksPagesAndCopiesOnlyTheirPictures(t *testing.T) {
	pages := manual(t, map[string]string{
		"docs/en/index.md": "# Home\n[z](z%20z.md#two) [a](a.md) [out](../../x.md) ![in](../p.png) ![secret](../../s.png) ![far](https://example.com/p.png)\n",
		"docs/en/z z.md":   "---\nkey: value\n---\n# Z\n## Two\n<details><summary>More</summary>\n§shell\n$ xa 1\n# 1\n§\n</details>\n",
		"docs/en/a.md":     "# A\n",
		"docs/ja/z z.md":   "# 頁\n## 二\n",
		"docs/p.png":       "picture",
		"s.png":            "secret",
	})
	dir := writeSite(t, reports.Site{Pages: pages, Runs: []runner.Run{passing(spec.Examples(pages))}})
	wantInFile(t, dir, "en/index.html", `href="z%20z.html#two"`, `href="../../x.md"`, `<img src="../p.png" alt="in">`, "[secret]", `not src="http`,
		`>Z</a></li>`+"\n"+`<li><a href="a.html">`)
	wantInFile(t, dir, "en/z z.html", `<h2 id="two">`, `href="../ja/z%20z.html#%E4%BA%8C"`, "<summary>More</summary>\n<div class=\"examples\">", "✓ mine", "not key: value", "not data-invocation")
	wantInFile(t, dir, "p.png", "picture")
	wantInFile(t, dir, "xa-conform/results.html", "1</strong> of 1 pass")
}

func TestSiteLeadsEveryLinkWithinTheManualToAFile(t *testing.T) {
	const svg = `<svg xmlns="http://www.w3.org/2000/svg"><script>attack()</script></svg>`
	pages := manual(t, map[string]string{
		"docs/index.md": "# Home\n[1](guide) [2](guide/#use) [3](notes/) [4](notes/a) [5](guide/index.html)\n" +
			"![a &amp; `b`](plan.svg 'Plan') [6](plan.svg) [7](page.html) [8](paper.pdf) [9](.env) [![badge](https://example.com/b.svg)](guide)\n",
		"docs/guide/README.md": "# Guide\n[home](..) [self](./)\n",
		"docs/guide/a.md":      "# A\n",
		"docs/notes/a.md":      "# Note\n",
		"docs/plan.svg":        svg,
		"docs/page.html":       "<script>attack()</script>",
		"docs/paper.pdf":       "%PDF",
		"docs/.env":            "attack()",
	})
	dir := writeSite(t, reports.Site{Pages: pages})
	wantInFile(t, dir, "index.html", `"guide/README.html">1`, `"guide/README.html#use">2`, `"notes/a.html">3`, `"notes/a.html">4`, `"guide/README.html">5`,
		`<img src="data:image/svg+xml;base64,`, `alt="a &amp; b" title="Plan"`, `"xa-conform/view/plan.svg.html">6`, `"xa-conform/view/page.html.html">7`,
		`"paper.pdf">8`, `".env">9`, `"guide/README.html">[badge]</a>`)
	wantInFile(t, dir, "guide/README.html", `"../index.html">home`, `"README.html">self`)
	wantInFile(t, dir, "xa-conform/view/plan.svg.html", `<img src="data:image/svg`, "not attack()")
	wantInFile(t, dir, "xa-conform/view/page.html.html", "&lt;script&gt;attack()")
	wantInFile(t, dir, "paper.pdf", "%PDF")
	for _, name := range []string{"plan.svg", "page.html", ".env", "xa-conform/view/.env.html"} {
		if _, err := os.Stat(filepath.Join(dir, name)); err == nil {
			t.Errorf("the site has %s", name)
		}
	}
}

func TestSitePublishesNoSecretThroughASymbolicLink(t *testing.T) {
	pages := manual(t, map[string]string{
		"docs/p.md":          "[a](outside.txt) [b](hidden.txt) ![c](disguised.png) ![d](.assets/d.png)",
		"docs/.assets/d.png": "picture",
		"docs/.git/key.txt":  "secret",
		"key.txt":            "secret",
	})
	for link, target := range map[string]string{"outside.txt": "../key.txt", "hidden.txt": ".git/key.txt", "disguised.png": ".git/key.txt"} {
		if err := os.Symlink(target, filepath.Join(pages[0].Root, link)); err != nil {
			t.Skip("symbolic links cannot be made here:", err)
		}
	}
	dir := writeSite(t, reports.Site{Pages: pages})
	wantInFile(t, dir, "p.html", `"outside.txt">a`, `"hidden.txt">b`, "[c]", `<img src=".assets/d.png"`)
}

func TestSiteOfOneLanguageHasTheImagesThatLanguagesShare(t *testing.T) {
	pages := manual(t, map[string]string{"docs/en/p.md": "![p](../img/p.png)", "docs/img/p.png": "picture"})
	dir := writeSite(t, reports.Site{Pages: pages})
	wantInFile(t, dir, "p.html", `<img src="xa-conform/files/img/p.png"`)
	wantInFile(t, dir, "xa-conform/files/img/p.png", "picture")
}

func TestSiteRendersMarkdownAsGitHubDoes(t *testing.T) {
	for markdown, want := range map[string]string{
		"Hot[^1].\n\n[^1]: Scalding.":               `<li id="fn:1">` + "\n<p>Scalding.",
		"[a](https://x.test/?a&region=1&amp;b)":     `href="https://x.test/?a&amp;region=1&amp;b"`,
		"<https://x.test/?a&copy=1&lt;>":            `href="https://x.test/?a&amp;copy=1&amp;lt;"`,
		"[a](#b '\"&times')":                        `title="&#34;&amp;times"`,
		"- [x] done":                                `<input checked="" disabled="" type="checkbox">`,
		"<details open><summary>&lt;b &c</summary>": "<details open><summary>&lt;b &amp;c</summary>",
	} {
		dir := writeSite(t, reports.Site{Pages: manual(t, map[string]string{"docs/p.md": markdown})})
		wantInFile(t, dir, "p.html", want)
	}
}

func TestSiteNavigation(t *testing.T) {
	pages := manual(t, map[string]string{
		"docs/ja/index.md":       "# 表紙\n[a](a.md)\n\n- [z](z.md)\n- [部](part/)\n- [a](a.md)\n\n[z](z.md)",
		"docs/ja/z.md":           "# Z\n## One\n# Two\n## Three\n### Four\n",
		"docs/ja/part/README.md": "# 部\n[b](b.md)",
		"docs/ja/part/b.md":      "# B",
		"docs/ja/a.md":           "# A",
	})
	dir := writeSite(t, reports.Site{Pages: pages})
	const sidebar = `<ul>
<li><a href="index.html">表紙</a></li>
<li><a href="z.html" aria-current="page">Z</a><ul>
<li><a href="#one">One</a></li>
<li><a href="#two">Two</a><ul>
<li><a href="#three">Three</a></li>
</ul></li>
</ul></li>
<li><a href="part/README.html">部</a></li>
<li><a href="part/b.html">B</a></li>
<li><a href="a.html">A</a></li>
</ul>`
	wantInFile(t, dir, "z.html", sidebar, `rel="prev" href="index.html"`, `rel="next" href="part/README.html"`, "本文へ移動", `href="xa-conform/results.ja.html"`)
	wantInFile(t, dir, "index.html", `not rel="prev"`)
	wantInFile(t, dir, "a.html", `not rel="next"`)
	wantInFile(t, dir, "xa-conform/results.ja.html", "<h1>実行結果</h1>")
}

func TestSiteHighlightsEachScriptInACommand(t *testing.T) {
	pages := manual(t, map[string]string{"docs/p.md": "§shell\n$ echo 1 | xa \"\\\"<\\\"\" | xa -q 'SUM('\\''a'\\'')'\n§"})
	dir := writeSite(t, reports.Site{Pages: pages, Highlight: xarpite.Highlight})
	wantInFile(t, dir, "p.html", "echo 1 | xa", `<span class="token-string">&#34;&lt;</span>`, `<span class="token-builtin">SUM</span>(`, `<span class="token-string">a</span>`)
}

func TestSiteShowsWhatAnExampleDemandsAndWhoPassesIt(t *testing.T) {
	pages := manual(t, map[string]string{"docs/p.md": "<!-- xa-conform: status=0 -->\n§shell\n$ a\n§"})
	examples := pages[0].Examples
	dir := writeSite(t, reports.Site{Pages: pages, Runs: []runner.Run{failingAt("a", examples), failingAt("b", examples), failingAt("c", examples)}})
	wantInFile(t, dir, "p.html", ">exit status 0<", `title="✓ a ✓ b ✓ c ">✓ all 3<`)
}

// failingAt is a run in which only the examples with these indexes fail.
func failingAt(name string, examples []spec.Example, indexes ...int) runner.Run {
	run := passing(examples)
	run.Implementation = name
	for _, i := range indexes {
		run.Results[i].Status, run.Results[i].Detail = runner.Fail, &runner.Detail{Reason: "output differs"}
	}
	return run
}

func TestSiteShowsDifferencesFirstAndOnAClosedSummary(t *testing.T) {
	const page = `# P
## Same
<details><summary>Fine</summary>

§shell
$ a
§
</details>

## Differs
<details>
<summary>Outer</summary>
<details><summary>Inner</summary>
§shell
$ b
§
</details>

§shell
$ c
§
</details>

## Nowhere
§shell
$ d
§`
	pages := manual(t, map[string]string{"docs/en/p.md": page, "docs/ja/p.md": strings.Replace(page, "$ d", "$ translated", 1)})
	english := pages[0].Examples
	dir := writeSite(t, reports.Site{Pages: pages, Runs: []runner.Run{failingAt("one", english, 3), failingAt("two", english, 1, 3)}})
	const twoFails = ` <span class="tallies"><span>two <span class="fail" title="`
	for _, file := range []string{"en/p.html", "ja/p.html"} {
		wantInFile(t, dir, file, "Fine</summary>", "Outer"+twoFails+"1", "Inner"+twoFails+"0")
	}
	wantInFile(t, dir, "ja/p.html", "one: レポートにありません")

	results, _ := os.ReadFile(filepath.Join(dir, "xa-conform/results.html"))
	got := regexp.MustCompile(`id="[a-z]+"|P › \w+`).FindAllString(string(results), -1)
	want := []string{`id="differences"`, "P › Differs", `id="failures"`, "P › Nowhere", `id="pages"`}
	if !slices.Equal(got, want) {
		t.Errorf("the results page has %q, want %q", got, want)
	}
}

func TestEveryMessageOfTheSiteIsTranslated(t *testing.T) {
	var japanese map[string]string
	if catalog, err := os.ReadFile("html/site.ja.json"); err != nil || json.Unmarshal(catalog, &japanese) != nil {
		t.Fatal("cannot read the catalog", err)
	}
	unused := maps.Clone(japanese)
	placeholders := regexp.MustCompile(`\{\d\}`)
	for _, name := range []string{"site.tmpl", "site.js", "site.search.js", "play.js"} {
		source, _ := os.ReadFile("html/" + name)
		for _, call := range regexp.MustCompile(`\bt[ (]"([^"]+)"`).FindAllStringSubmatch(string(source), -1) {
			english, translated := call[1], japanese[call[1]]
			if translated == "" || !slices.Equal(placeholders.FindAllString(english, -1), placeholders.FindAllString(translated, -1)) {
				t.Errorf("%s: %q is translated as %q", name, english, translated)
			}
			delete(unused, english)
		}
	}
	if len(unused) > 0 {
		t.Errorf("nothing uses %q", unused)
	}
}

func TestSiteShowsNoPassForAnExampleThatHasChanged(t *testing.T) {
	before := manual(t, map[string]string{"docs/p.md": "# P\n§shell\n$ same\n$ changed\n# 1\n$ gone\n§"})
	after := manual(t, map[string]string{"docs/p.md": "# P\n\n§shell\n$ same\n$ changed\n# 2\n$ new\n§"})
	dir := writeSite(t, reports.Site{Pages: after, Runs: []runner.Run{passing(before[0].Examples)}})
	wantInFile(t, dir, "p.html", "changed since the report", "mine: not in the report", ">1/1</span>", "2 without a current result")
	wantInFile(t, dir, "xa-conform/results.html", "1</strong> of 1 pass", "without a current result: 2", "that are gone: 1")
}

func TestSiteRefusesTwoPagesForOneFile(t *testing.T) {
	site := reports.Site{Pages: manual(t, map[string]string{"docs/a.md": "a", "docs/a.markdown": "b"})}
	if err := site.Write(t.TempDir()); err == nil || !strings.Contains(err.Error(), "would both be written as a.html") {
		t.Error(err)
	}
}
