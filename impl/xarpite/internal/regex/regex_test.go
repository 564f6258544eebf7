package regex

import (
	"fmt"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// The official Node engine refuses all of these, so the spec cannot show them.
func TestAcceptedBeyondJavaScript(t *testing.T) {
	for _, c := range []struct{ pattern, subject, want string }{
		{`\s\-?`, "a\u3000-", "\u3000-"}, // the escape does not change what \s means
		{`\A.`, "ab", "a"},
		{`.\z`, "ab", "b"},
		{`\"\ \#\あ\_`, `" #あ_`, `" #あ_`},
		{`\[.*]`, "a[b]", "[b]"},
		{`\{a}`, "{a}", "{a}"},
		{`[\w-.]+`, "a-b.c,", "a-b.c"},
		{`[+-\d]+`, ",1-2+", "1-2+"},
		{`[\p{L}-.]+`, "é-.,", "é-."},
		{`(?i)a`, "A", "A"},
		{`(?s:.).`, "\n\na", "\na"},
	} {
		r, err := Compile(c.pattern, 0)
		if err != nil {
			t.Errorf("%s: %v", c.pattern, err)
			continue
		}
		spans, err := r.Find(nil, c.subject, 1)
		if err != nil || spans == nil || c.subject[spans[0]:spans[1]] != c.want {
			t.Errorf("%s on %q: got %v, %v, want %q", c.pattern, c.subject, spans, err, c.want)
		}
	}
}

func TestRefused(t *testing.T) {
	for pattern, want := range map[string]string{
		`\h`:                      `unrecognized escape sequence \h`,
		`a\Z`:                     `unrecognized escape sequence \Z`,
		`\Ga`:                     `unrecognized escape sequence \G`,
		`\Qa\E`:                   `unrecognized escape sequence \Q`,
		`\p{Han}`:                 "unknown unicode category, script, or property 'Han'",
		`[[:alpha:]]`:             "a class within a class",
		`[a-z&&[^e]]`:             "a class within a class",
		`[a-z-[e]]`:               "a class within a class",
		`a{,2}`:                   "{ must start a count",
		`a{2`:                     "{ must start a count",
		`a++`:                     "invalid nested repetition",
		`(?>a)`:                   "a group that starts with (?> is not supported",
		`(?x) a`:                  "a group that starts with (?x is not supported",
		`(?P<n>a)`:                "a group that starts with (?P is not supported",
		`(?`:                      "a group that starts with (? is not supported",
		`a\`:                      `it ends in a lone \`,
		`(`:                       "missing closing )",
		strings.Repeat("(", 1001): "nested more than 1000 deep",
	} {
		_, err := Compile(pattern, 0)
		if err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%.20s: got %v, want %s", pattern, err, want)
		}
	}
}

// A search that is too long for the quick engine still gets its answer.
func TestLongSearch(t *testing.T) {
	subject := "x" + strings.Repeat("ab", fuelPerMatch)
	for _, pattern := range []string{`(?:ab|ba)+`, `[ab]+`, `a.*?$`} {
		r, err := Compile(pattern, 0)
		if err != nil {
			t.Fatal(err)
		}
		spans, err := r.Find(nil, subject, -1)
		if err != nil || !slices.Equal(spans, []int{1, len(subject)}) {
			t.Errorf("%s: got %v, %v", pattern, spans, err)
		}
	}
}

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomPattern(r *rand.Rand, depth int) string {
	var b strings.Builder
	for range r.IntN(4) + 1 {
		switch kind := r.IntN(12); {
		case kind == 0:
			b.WriteString(pick(r, "^", "$", `\b`, `\B`))
			continue
		case kind == 1:
			b.WriteString("|")
			continue
		case kind < 5 && depth > 0:
			b.WriteString(pick(r, "(", "(?:") + randomPattern(r, depth-1) + ")")
		default:
			b.WriteString(pick(r, "a", "a", "b", "ab", "k", "1", " ", "é", "茶", "🍵", `\n`, ".",
				`\d`, `\w`, `\W`, `\s`, `\S`, "[ab]", "[^a]", "[^é1]", "[a-é]", `\p{Lu}`, "[^]"))
		}
		if r.IntN(2) == 0 {
			b.WriteString(pick(r, "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}") + pick(r, "", "", "?"))
		}
	}
	return b.String()
}

func randomSubject(r *rand.Rand) string {
	codes := make([]rune, r.IntN(9))
	for i := range codes {
		codes[i] = pick(r, 'a', 'a', 'a', 'b', 'b', 'A', 'k', '\u212A', '1', ' ', '\n', '\u3000', 'é', 'É', '茶', '🍵', 0xD83C)
	}
	return wtf8.Encode(codes...)
}

// compare reports whether the quick engine gave an answer, which must be the library's.
func compare(t *testing.T, r *Regexp, subject string) bool {
	if r.quick == nil {
		return false
	}
	got, ok := r.quick.find(nil, subject, -1)
	if !ok {
		return false
	}
	want, err := r.findFully(nil, subject, -1)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("/%s/ with options %#x on %q: got %v, want %v, %v", r.source, r.options, subject, got, want, err)
	}
	return true
}

func TestEnginesAgree(t *testing.T) {
	const patterns, subjects = 5000, 10
	random := rand.New(rand.NewPCG(1, 2))
	compared := 0
	for range patterns {
		pattern := randomPattern(random, 2)
		r, err := Compile(pattern, pick(random, 0, 0, IgnoreCase, Multiline))
		if err != nil {
			t.Fatalf("%s: %v", pattern, err)
		}
		for range subjects {
			if compare(t, r, randomSubject(random)) {
				compared++
			}
		}
	}
	if compared < patterns*subjects*3/4 {
		t.Errorf("the quick engine answered only %d searches", compared)
	}
}

func FuzzFind(f *testing.F) {
	f.Add(`^(\w+)=(?:"(.*?)"|\d{1,3})\b`, `a="é"`)
	f.Fuzz(func(t *testing.T, pattern, subject string) {
		r, err := Compile(wtf8.FromUTF8(pattern), 0)
		if err == nil {
			compare(t, r, wtf8.FromUTF8(subject))
		}
	})
}

func BenchmarkFind(b *testing.B) {
	const line = `10.0.0.7 ann@example.com "GET /shop/item-2201" 200 1033`
	for i, pattern := range []string{`item-(\d+)`, `^(\S+) (\S+) "(GET|PUT) (.*?)"`, `\s+`, `\b\w+@\w+\.com\b`, `(?:\d+\.){3}\d+`, `error|warn|fatal`, `\d+$`} {
		r, err := Compile(pattern, 0)
		if err != nil {
			b.Fatal(err)
		}
		for engine, find := range map[string]func([]int, string, int) ([]int, error){"quick": r.Find, "full": r.findFully} {
			b.Run(fmt.Sprint(i, engine), func(b *testing.B) {
				var spans []int
				for b.Loop() {
					spans, _ = find(spans[:0], line, -1)
				}
			})
		}
	}
}
