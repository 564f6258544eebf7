package spec_test

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/spec"
)

func TestWhatDoesNotRunIsListed(t *testing.T) {
	for content, want := range map[string]string{
		"text\n\n    $ a\n    # b\n    $ c":                         "[3 an indented block]",
		"- item\n\n      $ a":                                       "[3 an indented block]",
		"<pre>\n$ a\n# b\n\n$ c\n</pre>":                            "[2 inside an HTML comment or element]",
		"<pre><code class=x>$ a\n# b</code></pre>":                  "[1 inside an HTML comment or element]",
		"<pre><span>$</span> a</pre>":                               "[1 inside an HTML comment or element]",
		"<div><pre>$ a\n</pre></div>":                               "[1 outside any fence]",
		"text\n{% highlight shell %}\n$ a\n# b\n{% endhighlight %}": "[3 inside a Jekyll highlight]",
		"> $ a":                              "[1 outside any fence]",
		"§shell\n# as root\nmake install\n§": "[1 has no prompt]",
		"§shell\n§":                          "[1 has no prompt]",
		"<!-- xa-conform: skip \"old\" -->\n§shell\n$ a\nplain\n§":   "[2 skipped: old]",
		"It costs $ 5, or `$ a`.\n\n    x = $y\n\n<pre>\n$z\n</pre>": "[]",
	} {
		page := parse(t, spec.Reader{}, strings.ReplaceAll(content, "§", "```"))
		var got []string
		for _, block := range page.Ignored {
			got = append(got, fmt.Sprint(block.Line, " ", block.Reason))
		}
		if fmt.Sprint(got) != want || len(page.Examples)+len(page.Sections) > 0 {
			t.Errorf("%q lists %v, want %s; examples %q, sections %v", content, got, want, outline(page), page.Sections)
		}
	}
}

func TestRuleIsTheParagraphAbove(t *testing.T) {
	const fence = "```shell\n$ a\n```\n"
	page := parse(t, spec.Reader{}, "Old.\n\nThe `rule`,\nin two lines.\n\n- item\n\n| a |\n| - |\n\n<!-- xa-conform: timeout=1s -->\n"+
		fence+fence+"# Heading\n"+fence+"Outer.\n\n1. Inner.\n   ```shell\n   $ a\n   ```\n")
	var got []string
	for _, e := range page.Examples {
		got = append(got, e.Rule)
	}
	if diff := cmp.Diff([]string{"The `rule`,\nin two lines.", "The `rule`,\nin two lines.", "", "Inner."}, got); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
}

func TestRuleOfAFoldedFence(t *testing.T) {
	parts := strings.NewReplacer(
		"F", "```shell\n$ a\n```\n",
		"(", "<details><summary>Edge cases</summary>\n",
		")", "</details>\n",
		"H", "# Heading\n",
		" ", "\n")
	for content, want := range map[string]string{
		"a F b  ( F )":              "a (a)",
		"a  b  ( F )":               "(b)",
		"a F (F)":                   "a (a)",
		"a ( F )":                   "(a)",
		"a F ( F b F F ) F":         "a (a) (b) (b) a",
		"a F ( b F c ) ( F )":       "a (b) (a)",
		"a F ( b F ( F ) F ) c F":   "a (b) (b) (b) c",
		"a F H ( F )":               "a ()",
		"a F ( H F ) ) b F":         "a () b",
		"`<details>`  a F":          "a",
		"<details><b></details>  F": "",
	} {
		var got []string
		for _, e := range parse(t, spec.Reader{}, parts.Replace(content)).Examples {
			if e.Folded {
				e.Rule = "(" + e.Rule + ")"
			}
			got = append(got, e.Rule)
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: the rules are %q, want %s", content, got, want)
		}
	}
}

func TestOneShellAndStatus(t *testing.T) {
	page := parse(t, spec.Reader{}, "<!-- xa-conform: one-shell status=3 -->\n```shell\n$ a\n$ b\n$ c\n```\n```shell\n$ d\n$ e\n```")
	if c := page.Examples[2]; !c.OneShell || !slices.Equal(c.Before, []string{"a", "b"}) || *c.Status != 3 || c.Fence != 2 {
		t.Errorf("%+v", c)
	}
	if e := page.Examples[4]; e.OneShell || e.Before != nil || e.Status != nil {
		t.Errorf("%+v", e)
	}
}

const consolePage = "- x\n  ```console\n  $ cat <<E # \\\n  > a\n  >\n  > E\n  # one\n\n  > two\n   $ three\n\n  $ b\n  ```\n"

func TestConsole(t *testing.T) {
	page := parse(t, spec.Reader{Dialect: "console"}, consolePage)
	want := []string{"3 : cat <<E # \\\na\n\nE => # one\n\n> two\n $ three\n", "12 : b => "}
	if diff := cmp.Diff(want, outline(page)); diff != "" {
		t.Errorf("(-want +got):\n%s", diff)
	}
	got, err := page.Rewrite(map[string]string{page.Examples[0].ID: "# one\n $ three\n", page.Examples[1].ID: "> x\n\n y\n"})
	if want := "- x\n  ```console\n  $ cat <<E # \\\n  > a\n  >\n  > E\n  # one\n   $ three\n\n  $ b\n\n  > x\n\n   y\n  ```\n"; string(got) != want {
		t.Errorf("rewritten as %q, %v", got, err)
	}
	for _, output := range []string{"a\n$ b\n", "a\n```\n", "a\n\n"} {
		if page.CanExpect(page.Examples[1], output) == nil {
			t.Errorf("%q would not read back", output)
		}
	}
}

func TestAnchors(t *testing.T) {
	page := parse(t, spec.Reader{}, "text\n# `a + b`: Sums\ntext\n## 配列、と_x\n## A\n## A-1\n## A\n")
	if got := fmt.Sprint(page.Anchors()); got != "[a--b-sums 配列と_x a a-1 a-2]" {
		t.Error(got)
	}
	if got := []int{page.SectionAt(1), page.SectionAt(2), page.SectionAt(3), page.SectionAt(99)}; !slices.Equal(got, []int{-1, 0, 0, 4}) {
		t.Error(got)
	}
}

func TestInvocationsBehindAnotherCommand(t *testing.T) {
	got := spec.Example{Command: "echo xa 1 | xargs -n1 xa '2 + 3'; env A=b xa -q"}.Invocations("xa")
	if want := [][]string{{"xa", "2 + 3"}, {"xa", "-q"}}; !cmp.Equal(want, got) {
		t.Error(got)
	}
}

func TestInvocationsHaveNoQuoting(t *testing.T) {
	for word, want := range map[string]string{
		`'a\n%d'`:                   `a\n%d`,
		`$'a\n\\n\'\xe8\x8c\xb6%d'`: "a\n\\n'茶%d",
		`"\"\$\\\'\n"`:              `"$\\'\n`,
		`a\ \;\\\'`:                 `a ;\'`,
		`"a$b$(c)d"`:                "ad",
	} {
		got := spec.Example{Command: "xa " + word}.Invocations("xa")
		if !cmp.Equal(got, [][]string{{"xa", want}}) {
			t.Errorf("%s: got %q, want %q", word, got, want)
		}
	}
}

func TestGuideIsTheREADMEs(t *testing.T) {
	t.Parallel()
	readme, err := os.ReadFile("README.md")
	if err != nil {
		t.Fatal(err)
	}
	var ranks []int
	for _, step := range regexp.MustCompile(`(?m)^\d\. [^.]*`).FindAllString(string(readme), -1) {
		for _, name := range regexp.MustCompile("`([a-z-]+)`").FindAllStringSubmatch(step, -1) {
			ranks = append(ranks, spec.GuideRank("en/"+name[1]+".md"))
		}
	}
	if len(ranks) < 20 || ranks[0] != 0 || !slices.IsSorted(ranks) {
		t.Errorf("the README's pages have the ranks %v", ranks)
	}
	for _, page := range embedded(t) {
		if spec.GuideRank(page.File) < 0 {
			t.Errorf("%s has no place in the guide", page.File)
		}
	}
}
