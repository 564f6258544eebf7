package spec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/spec"
)

// pageOf makes a page of examples written command=output, one every two lines.
func pageOf(t *testing.T, file, examples string) *spec.Page {
	content := "```shell\n$ " + strings.NewReplacer(" ", "\n$ ", "=", "\n# ").Replace(examples) + "\n```"
	page, err := spec.Reader{}.Parse(file, []byte(content))
	if err != nil {
		t.Fatal(err)
	}
	return page
}

func TestCompare(t *testing.T) {
	for ja, want := range map[string]string{
		"a=1 b=1 c=1 d=2":     "4 [] []",
		"a=1 x=1 b=1 c=1 d=2": "4 [] [{ja/p.md:4 en/p.md:2 the example is missing in en}]",
		"b=1 c=1 d=2":         "3 [] [{en/p.md:2 ja/p.md:1 the example is missing in ja}]",
		"a=1 b=9 c=1 d=2":     "3 [] [{en/p.md:4 ja/p.md:4 the expected output differs}]",
		"a=1 x=9 c=1 d=2":     "3 [] [{en/p.md:4 ja/p.md:4 the expected output differs}]",
		"a=1 b=1 y=7 x=1 d=2": "3 [{en/p.md:6 ja/p.md:8 translated}] [{ja/p.md:6 en/p.md:4 the example is missing in en}]",
	} {
		parity, err := spec.Compare([]*spec.Page{pageOf(t, "ja/p.md", ja), pageOf(t, "en/p.md", "a=1 b=1 c=1 d=2")})
		if err != nil {
			t.Fatal(err)
		}
		if got := fmt.Sprint(parity.Identical, parity.Translated, parity.Drift); got != want {
			t.Errorf("%s:\ngot  %s\nwant %s", ja, got, want)
		}
	}
}

func TestCompareFindsMissingPages(t *testing.T) {
	var pages []*spec.Page
	for _, file := range []string{"d/a.en.md", "d/a.ja.md", "d/b.ja.md", "d/c.md"} {
		pages = append(pages, pageOf(t, file, "a=1"))
	}
	got, err := spec.Compare(pages)
	want := &spec.Parity{Identical: 1, Drift: []spec.Finding{{A: "d/b.ja.md:1", B: "d/b.en.md:1", Message: "the page is missing in en"}}, Unpaired: []string{"d/c.md"}}
	if diff := cmp.Diff(want, got); diff != "" || err != nil {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}
	if _, err := spec.Compare(pages[1:]); err == nil {
		t.Error("one language alone was compared")
	}
}

func TestCompareNotesSections(t *testing.T) {
	const fence = "\n```shell\n$ a\n```\n"
	const en = "# Tea\n## `GREEN` leaves\n## Brewing" + fence + "## Cups\n"
	for ja, want := range map[string]string{
		"# 茶\n## `GREEN`の葉\n## 入れ方" + fence + "## 器\n":        "[]",
		"# 茶\n## `GREEN`の葉\n## 入れ方" + fence + "## 器\n## 菓子\n": `[{ja/p.md:8 en/p.md:7 the section "菓子" is missing in en}]`,
		"# 茶\n## 歴史\n## `GREEN`の葉\n## 入れ方" + fence + "## 器\n": `[{ja/p.md:2 en/p.md:1 the section "歴史" is missing in en}]`,
		"# 茶\n## `GREEN`の葉\n## 入れ方" + fence + "### 湯\n## 器\n": `[{ja/p.md:7 en/p.md:3 the section "湯" is missing in en}]`,
		"# 茶\n## 入れ方" + fence + "## 器\n":                      `[{en/p.md:2 ja/p.md:1 the section "GREEN leaves" is missing in ja}]`,
	} {
		if parity := compare(t, en, ja); fmt.Sprint(parity.Notes) != want || len(parity.Drift) > 0 {
			t.Errorf("%q:\ngot  %v and the drift %v\nwant %s", ja, parity.Notes, parity.Drift, want)
		}
	}
}

func TestCompareCountsAMalformedFenceOnce(t *testing.T) {
	const page = "```shell\n$ a\n# 1\n$ b\n%s\n$ c\n```\n```shell\n$ d\n# %s\n```"
	parity := compare(t, fmt.Sprintf(page, "#2", "3"), fmt.Sprintf(page, "# 2", "4"))
	const want = "[{en/p.md:5  # must be followed by an ASCII space, not '2' (U+0032)} {en/p.md:9 ja/p.md:9 the expected output differs}]"
	if got := fmt.Sprint(parity.Drift); got != want {
		t.Errorf("got  %s\nwant %s", got, want)
	}
}

func compare(t *testing.T, en, ja string) *spec.Parity {
	t.Helper()
	reader := spec.Reader{KeepGoing: true}
	a, errA := reader.Parse("en/p.md", []byte(en))
	b, errB := reader.Parse("ja/p.md", []byte(ja))
	if errA != nil || errB != nil {
		t.Fatal(errA, errB)
	}
	parity, err := spec.Compare([]*spec.Page{a, b})
	if err != nil {
		t.Fatal(err)
	}
	return parity
}
