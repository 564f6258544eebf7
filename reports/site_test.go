package reports_test

import (
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// manual writes files into a new folder, and reads the pages among them.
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
	wantInFile(t, dir, "en/z z.html", `<h2 id="two">`, `href="../ja/z%20z.html#%E4%BA%8C"`, "<summary>More</summary>\n<div class=\"examples\">", "✓ mine", "not key: value", "not data-argv")
	wantInFile(t, dir, "p.png", "picture")
	wantInFile(t, dir, "index.html", "1</strong> of 1 pass")
}

func TestSiteShowsNoPassThatThePageHasOutgrown(t *testing.T) {
	before := manual(t, map[string]string{"docs/p.md": "# P\n§shell\n$ same\n$ changed\n# 1\n$ gone\n§"})
	after := manual(t, map[string]string{"docs/p.md": "# P\n\n§shell\n$ same\n$ changed\n# 2\n$ new\n§"})
	dir := writeSite(t, reports.Site{Pages: after, Runs: []runner.Run{passing(before[0].Examples)}})
	wantInFile(t, dir, "p.html", "changed since the report", "mine: not in the report", ">1/1</span>", "2 without a current result")
	wantInFile(t, dir, "index.html", "1</strong> of 1 pass", "no current result for 2 examples, and 1 result for")
}

func TestSiteRefusesTwoPagesForOneFile(t *testing.T) {
	site := reports.Site{Pages: manual(t, map[string]string{"docs/a.md": "a", "docs/a.markdown": "b"})}
	if err := site.Write(t.TempDir()); err == nil || !strings.Contains(err.Error(), "would both be written as a.html") {
		t.Error(err)
	}
}
