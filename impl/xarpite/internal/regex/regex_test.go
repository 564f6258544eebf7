package regex

import (
	"errors"
	"fmt"
	"slices"
	"strings"
	"testing"
)

// A search is a pattern, a text, and the text with each match marked by mark.
type search struct{ pattern, text, want string }

// mark puts <> around each match. The groups follow it after commas, with - for
// one that took no part.
func mark(r *Regexp, text string) (string, error) {
	spans, err := r.Find(nil, text, -1)
	var b strings.Builder
	end := 0
	for match := range slices.Chunk(spans, 2*r.Groups) {
		var groups []string
		for span := range slices.Chunk(match, 2) {
			if span[0] == unset {
				groups = append(groups, "-")
			} else {
				groups = append(groups, text[span[0]:span[1]])
			}
		}
		fmt.Fprintf(&b, "%s<%s>", text[end:match[0]], strings.Join(groups, ","))
		end = match[1]
	}
	return b.String() + text[end:], err
}

func checkSearches(t *testing.T, searches []search) {
	t.Helper()
	for _, s := range searches {
		r, err := Compile(s.pattern, 0)
		if err != nil {
			t.Errorf("%s: %v", s.pattern, err)
			continue
		}
		if got, err := mark(r, s.text); err != nil || got != s.want {
			t.Errorf("%s on %q: got %q, %v, want %q", s.pattern, s.text, got, err, s.want)
		}
	}
}

// The specification leaves these open, since the Node engine differs. The
// answers are those of both the native and the JVM engine.
func TestAsNativeAndJVM(t *testing.T) {
	checkSearches(t, []search{
		// Sets.
		{`\s`, "\v\u00A0\u3000\uFEFF ", "<\v>\u00A0\u3000\uFEFF< >"},
		{`\h`, "\t\n\u00A0\u3000", "<\t>\n<\u00A0><\u3000>"},
		{`\v`, "\n \u0085", "<\n> <\u0085>"},
		{`\H\V`, " a\nab", " a<\na>b"},
		{`\R`, "a\r\n\n\u2028", "a<\r\n><\n><\u2028>"},
		{`.`, "a\u0085", "<a>\u0085"},
		{`\p{Alpha}+`, "abé", "<ab>é"},
		{`\p{Punct}`, "$。", "<$>。"},
		{`\pL\P{XDigit}`, "é1 ég", "é1 <ég>"},
		{`\p{InHiragana}+\p{IsKatakana}`, "茶とケーキ", "茶<とケ>ーキ"},
		{`\p{IsLu}`, "aÉ", "a<É>"},
		// Classes.
		{`[a[0-9]]+`, "a1b", "<a1>b"},
		{`[a-z&&[^aeiou]]+`, "stream", "<str>ea<m>"},
		{`[[:alpha:]]`, "ab:", "<a>b<:>"},
		{`[]a]`, "a]b", "<a><]>b"},
		{`[\w-.]+`, "a-b.c,", "<a-b.c>,"},
		// Anchors.
		{`\d$`, "1\n2\n", "1\n<2>\n"},
		{`\d\Z`, "12\r\n", "1<2>\r\n"},
		{`\A.|.\z`, "abc", "<a>b<c>"},
		{`.\z`, "a\n", "a\n"},
		{`\Ga`, "aaba", "<a><a>ba"},
		{`(?m)^`, "a\r\nb\n", "<>a\r\n<>b\n"},
		{`(?m)^`, "", ""},
		{`(?m)^b`, "a\u0085b", "a\u0085<b>"},
		{`e\b`, "e\u0301 e", "e\u0301 <e>"},
		// Loops and captures.
		{`(a*)*b`, "aab", "<aab,>"},
		{`^(?:|a)*`, "aa", "<>aa"},
		{`(?:(a)|(b))+`, "ab", "<ab,a,b>"},
		{`(a)?\1b`, "b", "b"},
		{`(a)\10`, "aa0", "<aa0,a>"},
		{`(?<=(\d{1,3}))x`, "123x", "123<x,3>"},
		{`(?<=^\w+)b`, "aab b", "aa<b> b"},
		{`a++a|b?+b`, "aabb", "aa<bb>"},
		{`(?>a|ab)c`, "abc ac", "abc <ac>"},
		{`(?>(a))x|.`, "a", "<a,a>"},
		// Escapes.
		{`\Qa.\E+`, "ab a..", "ab <a..>"},
		{`\Q(\d`, `(\d`, `<(\d>`},
		{`\0101\x{42}\e\a\cJ`, "AB\x1B\a\n", "<AB\x1B\a\n>"},
		{`\"\ \#\あ\_\-`, `" #あ_-`, `<" #あ_->`},
		{`\[.*]\{a}`, "a[b]{a}", "a<[b]{a}>"},
		// Flags.
		{`a(?i)b`, "Ab aB", "Ab <aB>"},
		{`(?i:a)b`, "AB Ab", "AB <Ab>"},
		{`(?i)a(?-i)b`, "AB Ab", "AB <Ab>"},
		{`(?s:.).`, "\n\na", "\n<\na>"},
		{`(?d).`, "\r\n", "<\r>\n"},
		{"(?x)a + # comment\n b", "aab", "<aab>"},
		{`(?x)a{1, 2}`, "aaa", "<aa><a>"},
		{`(?Uu)a`, "a", "<a>"},
	})
}

// The native and JVM engines refuse these. Earlier releases accepted them.
func TestAsJavaScript(t *testing.T) {
	checkSearches(t, []search{
		{`a[^]b`, "a\nb", "<a\nb>"},
		{`a[]|b`, "ab", "a<b>"},
		{`[[(]`, "a[(", "a<[><(>"},
		{`[&&]`, "a&", "a<&>"},
		{`[+-\d]+`, ",1-2+", ",<1-2+>"},
		{`[\b]\0\u{1F375}`, "\b\x00🍵", "<\b\x00🍵>"},
		{`\p{Script=Han}\p{Emoji}\p{Letter}`, "茶🍵é", "<茶🍵é>"},
		{`(?<first_名>a)\k<first_\u540D>`, "aa", "<aa,a>"},
		{`(?:(?<x>a)|(?<x>b))\k<x>`, "abb", "a<bb,-,b>"},
		{`\k<x>(?<x>a)`, "a", "<a,a>"},
		// The rest of such a pattern keeps JavaScript's meaning too.
		{`\p{Script=Han}\s`, "茶\u3000", "<茶\u3000>"},
		{`(?<a_>\d)$`, "1\n", "1\n"},
		{`(?<a_>a)?b\k<a_>`, "b", "<b,->"},
		{`(?<a_>a*)*b`, "aab", "<aab,aa>"},
	})
}

func TestRefused(t *testing.T) {
	for pattern, want := range map[string]string{
		`\y`:                      `\y is not a known escape`,
		`a\`:                      `it ends in a lone \`,
		`\x4`:                     "an escape needs 2 hexadecimal digits",
		`\x{110000}`:              "{110000} is not a code point",
		`\p{Han}`:                 `\p{Han} is not a known property`,
		`[z-a]`:                   "the range z-a is out of order",
		`[a`:                      "missing closing ]",
		`*a`:                      "* has nothing to repeat",
		`a{,2}`:                   "{ must start a count",
		`a{2,1}`:                  "the count {2,1} is out of order",
		`a{99999999999}`:          "the count 99999999999 is too large",
		`(?P<n>a)`:                "P after (? is neither a flag nor a kind of group",
		`(?<1>a)`:                 `"1" cannot be the name of a group`,
		`(a)\2`:                   "there is no group 2",
		`\k<n>`:                   "there is no group named n",
		`(?`:                      "missing closing )",
		`a)`:                      "a ) closes no group",
		strings.Repeat("(", 1001): "nested more than 1000 deep",
	} {
		_, err := Compile(pattern, 0)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %s", pattern, err, want)
		}
	}
}

// A search that is too long for the quick engine still gets its answer, and
// none of these takes quadratic time.
func TestLongSearch(t *testing.T) {
	text := "x" + strings.Repeat("ab", fuelPerMatch)
	whole := []int{1, len(text)}
	for pattern, want := range map[string][]int{
		`(?:ab|ba)+`: whole, `[ab]+`: whole, `a.*?$`: whole,
		`.*y`: nil, `(?<=y\s*)a`: nil,
	} {
		r, err := Compile(pattern, 0)
		if err != nil {
			t.Fatal(err)
		}
		spans, err := r.Find(nil, text, -1)
		if err != nil || !slices.Equal(spans, want) {
			t.Errorf("%s: got %v, %v, want %v", pattern, spans, err, want)
		}
	}
}

func TestChargeEndsExponentialSearch(t *testing.T) {
	r, err := Compile(`(?:a+)+b`, 0)
	if err != nil {
		t.Fatal(err)
	}
	errSpent := errors.New("spent")
	r.Charge = func(int) error { return errSpent }
	if _, err := r.Find(nil, strings.Repeat("a", 100), 1); err != errSpent {
		t.Errorf("got %v, want the error from Charge", err)
	}
}

func BenchmarkFind(b *testing.B) {
	const line = `10.0.0.7 ann@example.com "GET /shop/item-2201" 200 1033`
	for i, pattern := range []string{`item-(\d+)`, `^(\S+) (\S+) "(GET|PUT) (.*?)"`, `\s+`, `\b\w+@\w+\.com\b`, `(?:\d+\.){3}\d+`, `error|warn|fatal`, `\d+$`} {
		for _, engine := range []string{"quick", "general"} {
			r, err := Compile(pattern, 0)
			if err != nil {
				b.Fatal(err)
			}
			if engine == "general" {
				r.quick = nil
			}
			b.Run(fmt.Sprint(i, engine), func(b *testing.B) {
				var spans []int
				for b.Loop() {
					spans, _ = r.Find(spans[:0], line, -1)
				}
			})
		}
	}
}
