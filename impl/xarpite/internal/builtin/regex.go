package builtin

import (
	"regexp"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func regexRows() []section {
	return []section{
		spec("regex.md#regexnew",
			static(value.RegexClass, "new", "(pattern: STRING[; flags: STRING]): REGEX", 1, 2, newRegex)),
		spec("regex.md#properties",
			hook(value.RegexClass, "_._", "(key: STRING): VALUE", 1, 1, property(regexProperty))),
		spec("regex.md#string--regex",
			hook(value.RegexClass, "_=~_", "(string: STRING): VALUE", 1, 1, onRegex(func(e *env, r *value.Regex, args []Value) (Value, error) {
				return e.MatchRegex(r, args[0])
			}))),
		spec("encoding.md#regex_escape",
			fn("REGEX_ESCAPE", "(string: STRING): STRING", 1, 1, rewriting(regexp.QuoteMeta))),
	}
}

func newRegex(e *env, args []Value) (Value, error) {
	texts, err := e.texts(args)
	if err != nil {
		return null, err
	}
	flags := null
	if len(texts) == 2 {
		flags = value.Text(texts[1])
	}
	return e.NewRegex(texts[0], flags)
}

func regexProperty(_ *env, this Value, name string) (Value, bool) {
	r := this.Regex()
	if name == "pattern" {
		return value.Text(r.Pattern), true
	}
	return r.Flags, name == "flags"
}
