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
