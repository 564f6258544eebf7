package builtin

import (
	"strings"

	"golang.org/x/text/cases"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func textRows() []section {
	const casing = "(string: STREAM<STRING>): STREAM<STRING>"
	upper, lower := changeCase(strings.ToUpper, cases.Upper), changeCase(strings.ToLower, cases.Lower)
	return []section{
		spec("text.md#join",
			fn("JOIN", "([separator: STRING; ]stream: STREAM<STRING>): STRING", 1, 2, join)),
		spec("text.md#split",
			fn("SPLIT", "([separator: [by: ]STRING; ][limit: [limit: ]INT; ]string: STRING): STREAM<STRING>", 1, 3, split)),
		spec("text.md#lines",
			fn("LINES", "(string: STRING): STREAM<STRING>", 1, 1, onText(func(_ *env, text string) (Value, error) { return splitLines(text), nil }))),
		spec("text.md#linesd",
			fn("LINESD", "(lines: STREAM<STRING>): STRING", 1, 1, joinLines)),
		spec("text.md#uc-and-lc",
			fn("UC", casing, 1, 1, upper),
			fn("LC", casing, 1, 1, lower),
			extension(value.StringClass, "UC", "(): STRING", 0, 0, upper),
			extension(value.StringClass, "LC", "(): STRING", 0, 0, lower)),
		spec("text.md#resolve",
			fn("RESOLVE", "(dir: STRING; file: STRING): STRING", 2, 2, resolve),
			extension(value.StringClass, "RESOLVE", "(file: STRING): STRING", 1, 1, resolve)),
	}
}

func join(e *env, args []Value) (_ Value, err error) {
	separator := ","
	if len(args) == 2 {
		if separator, err = e.TextOf(args[0]); err != nil {
			return null, err
		}
	}
	j := &joiner{env: e, separator: separator}
	err = e.Each(last(args), j.add)
	return j.joined.Value(), err
}

// A joiner is the state of JOIN. A closure would allocate each field on its own.
type joiner struct {
	env       *env
	joined    value.Builder
	separator string
	between   string // nothing before the first item, and then the separator
}

func (j *joiner) add(item Value) error {
	text, err := j.env.TextOf(item)
	if err != nil {
		return err
	}
	if err := j.env.Scheduler.Charge(len(j.between)); err != nil {
		return err
	}
	err = j.joined.Add(j.between, text)
	j.between = j.separator
	return err
}

func joinLines(e *env, args []Value) (Value, error) {
	var b value.Builder
	err := e.eachText(args[0], func(line string) error { return b.Add(line, "\n") })
	return b.Value(), err
}
