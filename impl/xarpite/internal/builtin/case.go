package builtin

import (
	"strings"
	"unicode"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// This file has UC and LC, whose rows are in text.go.

// changeCase uses Unicode's full mappings, in which ß becomes SS, except for
// ASCII, where the simple ones agree and are faster.
func changeCase(simple func(string) string, full func(language.Tag, ...cases.Option) cases.Caser) function {
	return func(e *env, args []Value) (Value, error) {
		return e.Map(args[0], func(item Value) (Value, error) {
			text, err := e.TextOf(item)
			if wtf8.Len(text) == len(text) {
				return value.Text(simple(text)), err
			}
			if e.Scheduler.Metered() && !hasPortableCase(text) {
				e.Scheduler.Unspecified()
			}
			return value.Text(full(language.Und).String(text)), err
		})
	}
}

// recentLetters has the letters that have got a case mapping since Unicode 13,
// which is the version that the native engine knows.
var recentLetters = &unicode.RangeTable{
	R16: []unicode.Range16{
		{Lo: 0x019B, Hi: 0x019B, Stride: 1},
		{Lo: 0x0264, Hi: 0x0264, Stride: 1},
		{Lo: 0x1C89, Hi: 0x1C8A, Stride: 1},
		{Lo: 0x2C2F, Hi: 0x2C2F, Stride: 1},
		{Lo: 0x2C5F, Hi: 0x2C5F, Stride: 1},
		{Lo: 0xA7C0, Hi: 0xA7C1, Stride: 1},
		{Lo: 0xA7CB, Hi: 0xA7DC, Stride: 1},
	},
	R32: []unicode.Range32{
		{Lo: 0x10570, Hi: 0x105BC, Stride: 1},
		{Lo: 0x10D50, Hi: 0x10D85, Stride: 1},
	},
}

// hasPortableCase reports whether every engine converts text alike. They differ
// on recent letters, and on where a word with a capital sigma ends if it has a
// digit or punctuation inside.
//
// Spec: text.md#uc-and-lc
func hasPortableCase(text string) bool {
	isRecent := func(r rune) bool { return unicode.Is(recentLetters, r) }
	isNotLetter := func(r rune) bool { return !unicode.IsLetter(r) }
	for word := range strings.FieldsSeq(text) {
		if strings.Contains(word, "Σ") && strings.ContainsFunc(strings.TrimFunc(word, isNotLetter), isNotLetter) {
			return false
		}
	}
	return !strings.ContainsFunc(text, isRecent)
}
