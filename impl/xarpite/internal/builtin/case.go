package builtin

import (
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
			return value.Text(full(language.Und).String(text)), err
		})
	}
}
