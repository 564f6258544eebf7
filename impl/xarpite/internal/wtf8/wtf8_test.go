package wtf8

import (
	"math/rand/v2"
	"slices"
	"testing"
	"unicode/utf16"
	"unicode/utf8"
)

// The two halves of U+1F375, each on its own.
const high, low = "\xED\xA0\xBC", "\xED\xBD\xB5"

func TestEncode(t *testing.T) {
	for want, units := range map[string][]uint16{
		"":         nil,
		"aé茶":      {'a', 'é', '茶'},
		"🍵":        {0xD83C, 0xDF75},
		low + high: {0xDF75, 0xD83C},
		high + "🍵": {0xD83C, 0xD83C, 0xDF75},
	} {
		if got := Encode(units...); got != want {
			t.Errorf("Encode(%x) = %q, want %q", units, got, want)
		}
	}
}

func TestToUTF8(t *testing.T) {
	text := "한" + low + "🍵" + high
	if got, want := ToUTF8(text), "한\uFFFD🍵\uFFFD"; got != want {
		t.Errorf("ToUTF8 = %q, want %q", got, want)
	}
	if got, want := ToUTF8WithQuestionMarks(text), "한?🍵?"; got != want {
		t.Errorf("ToUTF8WithQuestionMarks = %q, want %q", got, want)
	}
}

func TestFromUTF8(t *testing.T) {
	for _, c := range []struct{ name, bytes, want, wantByLeadByte string }{
		{"valid", "a茶🍵\uFFFD", "a茶🍵\uFFFD", "a茶🍵\uFFFD"},
		{"no first byte", "\x80\x80a", "��a", "��a"},
		{"never a first byte", "\xF8\x80", "��", "��"},
		{"cut short", "\xF0\x9F\x8Da\xE8", "�a�", "�a�"},
		{"cut short by a character", "\xE8\x8C茶", "�茶", "�茶"},
		{"one byte too many", "é\x80", "é�", "é�"},
		{"overlong", "\xC0\x80", "��", "�"},
		{"surrogate", high, "���", "�"},
		{"above U+10FFFF", "\xF4\x90\x80\x80", "����", "�"},
	} {
		if got := FromUTF8(c.bytes); got != c.want {
			t.Errorf("%s: FromUTF8 = %q, want %q", c.name, got, c.want)
		}
		if got := FromUTF8ByLeadByte(c.bytes); got != c.wantByLeadByte {
			t.Errorf("%s: FromUTF8ByLeadByte = %q, want %q", c.name, got, c.wantByLeadByte)
		}
	}
}

// randomUnits draws from the units at which the encoding changes.
func randomUnits(random *rand.Rand) []uint16 {
	edges := []uint16{0, 'a', 'b', 0x7F, 0x80, 0x7FF, 0x800, 0xD7FF, 0xD800, 0xDBFF, 0xDC00, 0xDFFF, 0xE000, 0xFFFF}
	choices := edges[:1+random.IntN(len(edges))]
	units := make([]uint16, random.IntN(12))
	for i := range units {
		units[i] = choices[random.IntN(len(choices))]
	}
	return units
}

func TestTextBehavesAsItsUnits(t *testing.T) {
	random := rand.New(rand.NewPCG(1, 2))
	for range 20_000 {
		checkAgainstUnits(t, randomUnits(random), randomUnits(random))
	}
}

func FuzzTextBehavesAsItsUnits(f *testing.F) {
	f.Add([]byte("\x00a\xD8\x3C"), []byte("\xDF\x75"))
	f.Fuzz(func(t *testing.T, a, b []byte) {
		toUnits := func(bytes []byte) (units []uint16) {
			for ; len(bytes) >= 2; bytes = bytes[2:] {
				units = append(units, uint16(bytes[0])<<8|uint16(bytes[1]))
			}
			return units
		}
		checkAgainstUnits(t, toUnits(a), toUnits(b))
	})
}

// checkAgainstUnits compares each function on text with the same operation on a slice of units.
func checkAgainstUnits(t *testing.T, a, b []uint16) {
	t.Helper()
	both := slices.Concat(a, b)
	textA, textB, text := Encode(a...), Encode(b...), Encode(both...)
	splitsPair := textA+textB != text
	head, keptHead := Trim(text, 0, len(b))
	tail, keptTail := Trim(text, len(a), 0)
	for name, holds := range map[string]bool{
		"AppendUnits":   slices.Equal(AppendUnits(nil, text), both),
		"Len":           Len(text) == len(both),
		"Append":        string(Append([]byte(textA), textB)) == text,
		"Compare":       Compare(textA, textB) == slices.Compare(a, b),
		"HasLone":       HasLone(text) != utf8.ValidString(text),
		"ToUTF8":        ToUTF8(text) == string(utf16.Decode(both)),
		"Unpair":        Unpair(text) == Unpair(textA)+Unpair(textB),
		"Pair":          Pair(Unpair(text)) == text,
		"Trim at end":   keptHead != splitsPair && (splitsPair || head == textA),
		"Trim at start": keptTail != splitsPair && (splitsPair || tail == textB),
	} {
		if !holds {
			t.Fatalf("%s is wrong for %x and %x", name, a, b)
		}
	}
}

func FuzzFromUTF8(f *testing.F) {
	f.Add("a\xF0\x9F\x8D\xC0\x80" + high)
	f.Fuzz(func(t *testing.T, bytes string) {
		// Package utf8 also replaces bad bytes, and differs only in how many U+FFFD it gives.
		validRunes := func(s string) []rune {
			return slices.DeleteFunc([]rune(s), func(r rune) bool { return r == utf8.RuneError })
		}
		for _, text := range []string{FromUTF8(bytes), FromUTF8ByLeadByte(bytes)} {
			if !utf8.ValidString(text) || !slices.Equal(validRunes(text), validRunes(bytes)) {
				t.Errorf("%q became %q", bytes, text)
			}
		}
	})
}
