package builtin

import (
	"slices"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

func stringRows() []section {
	const (
		cutting   = "(count: INT): STRING"
		replacing = "(old: STRING | REGEX; new: STRING | FUNCTION): STRING"
	)
	return []section{
		spec("string.md#constants",
			literal("LT", "<"),
			literal("GT", ">"),
			literal("AMP", "&"),
			literal("APOS", "'"),
			literal("QUOT", `"`),
			literal("BOM", "\uFEFF")),
		spec("string.md#take-taker-drop-and-dropr",
			method(value.StringClass, "take", cutting, 1, 1, cut(func(n, _ int) (int, int) { return 0, n })).alias("takeFirst"),
			method(value.StringClass, "taker", cutting, 1, 1, cut(func(n, length int) (int, int) { return length - n, length })).alias("takeLast"),
			method(value.StringClass, "drop", cutting, 1, 1, cut(func(n, length int) (int, int) { return n, length })).alias("dropFirst"),
			method(value.StringClass, "dropr", cutting, 1, 1, cut(func(n, length int) (int, int) { return 0, length - n })).alias("dropLast")),
		spec("string.md#first-and-last",
			method(value.StringClass, "first", "(): STRING | NULL", 0, 0, onString(func(_ *env, s value.String, _ []Value) (Value, error) { return s.At(0), nil })),
			method(value.StringClass, "last", "(): STRING | NULL", 0, 0, onString(func(_ *env, s value.String, _ []Value) (Value, error) { return s.At(s.Len() - 1), nil }))),
		spec("string.md#replacement",
			method(value.StringClass, "replace", replacing, 2, 2, replace(func(r *value.Regex) bool { return r == nil || r.Global })),
			method(value.StringClass, "replaceAll", replacing, 2, 2, replace(func(*value.Regex) bool { return true })),
			method(value.StringClass, "replaceFirst", replacing, 2, 2, replace(func(*value.Regex) bool { return false }))),
	}
}

// literal is the row of a string constant.
func literal(name, text string) row {
	return lazyConst(name, func(*env) Value { return value.Text(text) })
}

// cut makes a method that takes a count, and keeps the units that bounds chooses.
// bounds gets a count that is at most the string's length.
func cut(bounds func(n, length int) (from, to int)) function {
	return onString(func(e *env, s value.String, args []Value) (Value, error) {
		n, err := e.count(args[0])
		if err != nil {
			return null, err
		}
		return s.Slice(bounds(min(n, s.Len()), s.Len())), nil
	})
}

// replace makes one of the replace methods. all tells whether to go on after
// the first match; it gets nil if what is looked for is a plain string.
func replace(all func(*value.Regex) bool) function {
	return onString(func(e *env, s value.String, args []Value) (Value, error) {
		regex := args[0].Regex()
		if regex == nil {
			return e.replaceText(s.Text(), args[0], all(regex), args[1])
		}
		limit := 1
		if all(regex) {
			limit = -1
		}
		matches, err := regex.Find(s.Text(), limit)
		if err != nil {
			return null, err
		}
		return e.splice(s.Text(), matches, args[1])
	})
}

// replacement returns the text to put in the place of one match.
func (e *env) replacement(with Value, match value.Match, subject string) (string, error) {
	if with.Class() == value.FunctionClass {
		var err error
		if with, err = e.Call(with, match.Groups(subject)); err != nil {
			return "", err
		}
	}
	text, err := e.TextOf(with)
	if err != nil {
		return "", err
	}
	return text, e.Scheduler.Charge(len(text))
}

// splice replaces each match in text.
func (e *env) splice(text string, matches value.Matches, with Value) (Value, error) {
	var b value.Builder
	end := 0
	for match := range matches.All {
		inserted, err := e.replacement(with, match, text)
		if err == nil {
			err = b.Add(text[end:match[0]], inserted)
		}
		if err != nil {
			return null, err
		}
		end = match[1]
	}
	err := b.Add(text[end:])
	return b.Value(), err
}

func (e *env) replaceText(text string, old Value, all bool, with Value) (Value, error) {
	needle, err := e.TextOf(old)
	if err != nil {
		return null, err
	}
	var parts []Value // around the matches
	switch nothing := value.Text(""); {
	case needle != "" && all:
		parts = splitText(text, needle, many)
	case needle != "":
		parts = splitText(text, needle, 2)
	case all: // an empty needle is found around every unit
		parts = slices.Concat([]Value{nothing}, splitText(text, "", many), []Value{nothing})
	default:
		parts = []Value{nothing, value.Text(text)}
	}
	var b value.Builder
	err = b.Add(value.String(parts[0]).Text())
	for _, part := range parts[1:] {
		inserted, err := e.replacement(with, value.Match{0, len(needle)}, needle)
		if err == nil {
			err = b.Add(inserted, value.String(part).Text())
		}
		if err != nil {
			return null, err
		}
	}
	return b.Value(), err
}
