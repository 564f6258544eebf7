package xarpite_test

import (
	"path"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/spec"
)

func TestUses(t *testing.T) {
	tests := []struct {
		argv          []string
		uses, usesNot string // separated by bars
	}{
		{script(`1 .. 4 >> CHUNK[2]`), "CHUNK|a .. b|a >> b|a[b]|integer literal", "a(b)|several statements"},
		{script(`UNIQ(T, 1.5, H#F_F, 5000000000)`), "UNIQ|T|decimal literal|hexadecimal literal|digit separator|BIG literal", "DISTINCT|TRUE|line comment"},
		{script(`SUM := 1; SUM`), "a := b|several statements", "SUM"},
		{script(`(SUM := 1; SUM); SUM(1)`), "SUM|round brackets", ""},
		{script(`N, T() -> N + T + F`), "F|formula parameter", "N|T|a , b|a(b)"},
		{script(`1 | I => I`), "a => b", "I"},
		{script(`@{MAX: 1}; MAX`), "@a|object literal", "MAX"},
		{script(`{MIN: 1}.MIN !: MAX`), "a . b", "MIN|MAX"},
		{script(`[]::push(BLOB.of(1))`), "::push|BLOB.of|BLOB|array literal", ""},
		{script(`{push: 1}{}::push()`), "a{b}|a :: b", "::push"},
		{script("{`_+_`: 1; '&_': 2}"), "hook _+_|hook &_|quoted identifier|raw string", ""},
		{script(`SORT(by: 1) !? (e => e)`), "named argument|caught value", "closure argument"},
		{script(`"#$(1) // /*"`), "template string|embedding", "line comment|block comment|escape"},
		{script(`"\t$%d(1 /* x */)"`), "escape|embedding|format|block comment", "embedded string"},
		{script(`"$(\1)"`), `\a`, "escape"},
		{script("$#/a#/ # b"), "$#a|regex literal|line comment", "line break"},
		{script("1.$#"), "postfix form", "line comment"},
		{script("x := :\n  1\n  2\n: 3"), "indent block|line break|several statements", ""},
		{script("2 * : 3 + 4"), "prefix colon", "indent block"},
		{script(`\x := 1; x(0) = 1 < 2 < 3`), "delegated variable|assignment to a call|comparison chain", `\a`},
		{script("(1"), "syntax error", "integer literal"},
		{[]string{"xa", "-q", "-A", "5", "--", "-e", "x"}, "-q|-A|--|arguments|-a", "-e"},
		{[]string{"xa", "-E", "a<%= PI %>"}, "-E|PI", "embedded string"},
		{[]string{"xarpite", "SUM"}, "xarpite", "SUM|arguments"},
		{[]string{"xa", "-q", "-q"}, "-q", ""},
	}
	for _, test := range tests {
		var names []string
		for _, f := range xarpite.Uses(test.argv) {
			names = append(names, f.Name)
		}
		for name := range strings.SplitSeq(test.uses, "|") {
			if !slices.Contains(names, name) {
				t.Errorf("%q uses %q, but not %q", test.argv, names, name)
			}
		}
		for name := range strings.SplitSeq(test.usesNot, "|") {
			if slices.Contains(names, name) {
				t.Errorf("%q is said to use %q", test.argv, name)
			}
		}
	}
}

func script(text string) []string { return []string{"xa", text} }

func TestEveryFeatureHasItsSection(t *testing.T) {
	seen := map[string]bool{}
	for _, f := range slices.Concat(xarpite.Features(), xarpite.Constructs()) {
		page, anchor, _ := strings.Cut(f.Section, "#")
		if !slices.Contains(anchors(t, page), anchor) {
			t.Errorf("%s: there is no section %q", f.Name, f.Section)
		}
		if seen[f.Name] || f.Spelling == "" {
			t.Errorf("%s is listed twice, or has no spelling", f.Name)
		}
		seen[f.Name] = true
	}
}

// anchors names the headings of an English page.
func anchors(t *testing.T, file string) []string {
	pages, err := embeddedPages()
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range pages {
		if page.Language == "en" && path.Base(page.File) == file {
			return page.Anchors()
		}
	}
	return nil
}

var embeddedPages = sync.OnceValues(spec.Embedded)

func TestParseGivesRanges(t *testing.T) {
	const source = `f := a, b -> -a.0 + "x$b".$# ; 1 f 2,`
	tree, err := xarpite.Parse(source, 4)
	if err != nil {
		t.Fatal(err)
	}
	var show func(n *xarpite.Node) string
	show = func(n *xarpite.Node) string {
		text := n.Kind + "‹" + source[n.Start:n.End] + "›\n"
		for _, child := range n.Children {
			text += show(child)
		}
		return text
	}
	want := []string{
		`operation‹f := a, b -> -a.0 + "x$b".$#›`, "word‹a, b›", "operation‹-a.0›", "number‹0›",
		`operation‹"x$b".$#›`, "name‹b›", "comma‹1 f 2,›", "operation‹1 f 2›", "name‹f›",
	}
	for _, line := range want {
		if got := show(tree); !strings.Contains(got, line+"\n") {
			t.Errorf("no %s in\n%s", line, got)
		}
	}
}

func FuzzOutline(f *testing.F) {
	f.Add("a := :\n  [1 .. 9 | n => S{w: n /* c */}] >> f[by: s, t() -> -s.w] !: l\n\"$%5d(a.0)$a\" =~ /o/g ? %>a<%= 1 %><% : l!! 1,")
	f.Add("(x, y() => x;) !f `b`.$# < 1 + 2 -> : 3")
	f.Fuzz(func(t *testing.T, source string) {
		xarpite.Uses([]string{"xa", "-E", "-e", source})
		tree, err := xarpite.Parse(source, 4)
		if err != nil {
			return
		}
		for pending := []*xarpite.Node{tree}; len(pending) > 0; pending = append(pending[1:], pending[0].Children...) {
			from := pending[0].Start
			for _, child := range pending[0].Children {
				if child.Start < from || child.End < child.Start || child.End > pending[0].End {
					t.Fatalf("%+v is out of place in %+v", child, pending[0])
				}
				from = child.End
			}
		}
	})
}
