package builtin

import (
	"path"
	"slices"
	"strings"

	"golang.org/x/text/cases"
	"golang.org/x/text/language"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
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

// A joiner is the state of JOIN, in one allocation.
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
	err = j.joined.Add(j.between, text)
	j.between = j.separator
	return err
}

func joinLines(e *env, args []Value) (Value, error) {
	var b value.Builder
	err := e.eachText(args[0], func(line string) error { return b.Add(line, "\n") })
	return b.Value(), err
}

func split(e *env, args []Value) (Value, error) {
	separator, limit, err := e.splitOptions(args[:len(args)-1])
	if err != nil {
		return null, err
	}
	text, err := e.TextOf(last(args))
	return value.StreamOf(splitText(text, separator, limit)), err
}

// splitOptions gives the unnamed options to the separator and the limit, in
// that order, where a named one has not taken them.
func (e *env) splitOptions(args []Value) (separator string, limit int, err error) {
	by, most := value.Unset, value.Unset
	if slices.ContainsFunc(args, isNamed) {
		by, args = takeNamed(args, "by", by)
		most, args = takeNamed(args, "limit", most)
	}
	for _, arg := range args {
		switch {
		case isNamed(arg):
			return "", 0, errUsage
		case by.IsUnset():
			by = arg
		default:
			most = arg
		}
	}
	separator = ","
	if !by.IsUnset() {
		separator, err = e.TextOf(by)
	}
	if most.IsUnset() || err != nil {
		return separator, many, err
	}
	limit, err = e.Round(most)
	if err == nil && limit <= 0 {
		err = value.Throwf("Limit must be positive")
	}
	return separator, limit, err
}

// splitText cuts text into at most limit parts, by UTF-16 unit: the separator
// may be half a pair, and an empty one splits pairs.
func splitText(text, separator string, limit int) []Value {
	if separator != "" && !wtf8.HasLone(separator) {
		return splitBytes(text, separator, limit)
	}
	var parts []Value
	if separator == "" {
		parts = splitCharacters(wtf8.Unpair(text), limit)
	} else {
		parts = splitBytes(wtf8.Unpair(text), wtf8.Unpair(separator), limit)
	}
	for i, part := range parts {
		parts[i] = value.Text(wtf8.Pair(value.String(part).Text()))
	}
	return parts
}

func splitBytes(text, separator string, limit int) []Value {
	parts := make([]Value, min(strings.Count(text, separator)+1, limit))
	for i := range len(parts) - 1 {
		end := strings.Index(text, separator)
		parts[i], text = value.Text(text[:end]), text[end+len(separator):]
	}
	parts[len(parts)-1] = value.Text(text)
	return parts
}

func splitCharacters(text string, limit int) []Value {
	parts := make([]Value, 0, min(wtf8.Len(text), limit))
	for text != "" {
		_, size := wtf8.Decode(text)
		if len(parts) == limit-1 {
			size = len(text)
		}
		parts, text = append(parts, value.Text(text[:size])), text[size:]
	}
	return parts
}

func splitLines(text string) Value {
	if text == "" {
		return value.StreamOf(nil)
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return value.StreamOf(splitBytes(strings.TrimSuffix(text, "\n"), "\n", many))
}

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

func resolve(e *env, args []Value) (Value, error) {
	paths, err := e.texts(args)
	if err != nil {
		return null, err
	}
	return value.Text(resolvePath(paths[0], paths[1])), nil
}

func resolvePath(dir, file string) string {
	if isAbsolute(file) {
		return path.Clean(file)
	}
	return path.Clean(path.Join(dir, file))
}
