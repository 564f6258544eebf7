package xarpite_test

import (
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func TestHighlight(t *testing.T) {
	for _, c := range []struct {
		argv []string
		want string // each token after the first letter of its kind
	}{
		{[]string{"xa", "1 .. 3.5 >> SUM"}, "n:1 o:. o:. n:3.5 o:> o:> b:SUM"},
		{[]string{"xa", "a / b / c, /x y/g"}, "o:/ o:/ s:/x y/g"},
		{[]string{"xa", "$#a # the length"}, "o:$# c:# the length"},
		{[]string{"xa", "H#FF /* a /* b */ */"}, "n:H#FF c:/* a /* b */ */"},
		{[]string{"xa", `"a $x $(1) $%3d(PI)#"`}, `s:"a  o:$ s:  o:$ n:1 s:  o:$%3d b:PI s:#"`},
		{[]string{"xa", "%>a<%= %>b<% %>c<%"}, "s:%>a o:<%= s:%>b<% o:%> s:c<%"},
		{[]string{"xa", "`a#b`.0.1"}, "o:. n:0 o:. n:1"},
		{[]string{"xa", "-E", "1<%= 2 %>"}, "s:1 o:<%= n:2 o:%>"},
		{[]string{"xarpite", "-e", "1", "-q", "2"}, "n:1"},
		{[]string{"xarpite", "1"}, ""},
		{[]string{"xa", "(1"}, ""},
		{nil, ""},
	} {
		var tokens []string
		xarpite.Highlight(c.argv, func(kind string, arg, start, end int) {
			tokens = append(tokens, kind[:1]+":"+c.argv[arg][start:end])
		})
		if got := strings.Join(tokens, " "); got != c.want {
			t.Errorf("%q:\n got %s\nwant %s", c.argv, got, c.want)
		}
	}
}

func FuzzHighlightGivesTokensInOrder(f *testing.F) {
	for _, script := range []string{`"$x/*$"`, "a:\n  1 # c\n?b", "%><%= 1 %%>2<% %><%", `"$a!! 'b'"`, "x.$#//"} {
		f.Add(script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		for _, option := range []string{"-q", "-E"} {
			previousEnd := 0
			xarpite.Highlight([]string{"xa", option, "--", script}, func(_ string, _, start, end int) {
				if start < previousEnd || end <= start || end > len(script) {
					t.Fatalf("%s: a token is at %d:%d, after one that ends at %d", option, start, end, previousEnd)
				}
				previousEnd = end
			})
		}
	})
}
