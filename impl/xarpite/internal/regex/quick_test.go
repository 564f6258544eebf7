package regex

import (
	"errors"
	"math/rand/v2"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func pick[T any](r *rand.Rand, choices ...T) T { return choices[r.IntN(len(choices))] }

func randomPattern(r *rand.Rand, depth int) string {
	var b strings.Builder
	for range r.IntN(4) + 1 {
		switch kind := r.IntN(12); {
		case kind == 0:
			b.WriteString(pick(r, "^", "$", `\b`, `\B`, `\z`))
		case kind == 1:
			b.WriteString("|")
			continue
		case kind < 5 && depth > 0:
			b.WriteString(pick(r, "(", "(", "(", "(?:", "(?:", "(?s:", "(?=", "(?<!") + randomPattern(r, depth-1) + ")")
		default:
			b.WriteString(pick(r, "a", "a", "b", "ab", "k", "1", " ", "é", "茶", "🍵", `\n`, ".", `\uD83C`,
				`\d`, `\w`, `\W`, `\s`, `\S`, `\R`, "[ab]", "[^a]", "[^é1]", "[a-é]", `\p{Lu}`))
		}
		if r.IntN(2) == 0 {
			b.WriteString(pick(r, "*", "+", "?", "{2}", "{0,2}", "{1,3}", "{2,}", "{0}") + pick(r, "", "", "", "", "?", "?", "+"))
		}
	}
	return b.String()
}

func randomText(r *rand.Rand) string {
	codes := make([]rune, r.IntN(9))
	for i := range codes {
		codes[i] = pick(r, 'a', 'a', 'a', 'b', 'b', 'A', 'k', '\u212A', '1', ' ', '\r', '\n', '\u3000', 'é', 'É', '茶', '🍵', 0xD83C)
	}
	return wtf8.Encode(codes...)
}

// giveUp returns a Charge function that ends an exponential search early.
func giveUp() func(int) error {
	left := fuelPerMatch
	return func(work int) error {
		if left -= work; left < 0 {
			return errors.New("too much work")
		}
		return nil
	}
}

// checkShortcuts checks that neither the scanner nor the quick engine changes
// the general engine's answer. It reports whether the quick engine answered.
func checkShortcuts(t *testing.T, r *Regexp, text string) (isQuick bool) {
	plain := newGeneral(r.tree)
	plain.scanner = scanner{}
	want, err := plain.find(nil, text, -1, giveUp())
	if err != nil {
		return false
	}
	got, err := newGeneral(r.tree).find(nil, text, -1, nil)
	if err != nil || !slices.Equal(got, want) {
		t.Errorf("scanner: /%s/ with flags %#x on %q: got %v, %v, want %v", r.source, r.flags, text, got, err, want)
	}
	if r.quick == nil {
		return false
	}
	got, isQuick = r.quick.find(nil, text, -1)
	if isQuick && !slices.Equal(got, want) {
		t.Errorf("quick: /%s/ with flags %#x on %q: got %v, want %v", r.source, r.flags, text, got, want)
	}
	return isQuick
}

func TestQuickEqualsGeneral(t *testing.T) {
	const patterns, texts = 3000, 10
	random := rand.New(rand.NewPCG(1, 2))
	compared := 0
	for range patterns {
		pattern := randomPattern(random, 2)
		r, err := Compile(pattern, pick(random, 0, 0, IgnoreCase, Multiline))
		if err != nil {
			t.Fatalf("%s: %v", pattern, err)
		}
		for range texts {
			if checkShortcuts(t, r, randomText(random)) {
				compared++
			}
		}
	}
	if compared < patterns*texts/2 {
		t.Errorf("the quick engine answered only %d searches", compared)
	}
}

func FuzzFind(f *testing.F) {
	f.Add(`^(\w+)=(?:"(.*?)"|\d{1,3})\b`, `a="é"`)
	f.Add(`(?i)(.+)(?<!\s|é)\1`, "aéAÉ")
	f.Fuzz(func(t *testing.T, pattern, text string) {
		if r, err := Compile(wtf8.FromUTF8(pattern), 0); err == nil {
			checkShortcuts(t, r, wtf8.FromUTF8(text))
		}
	})
}
