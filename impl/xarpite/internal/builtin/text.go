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
			fn("LINES", "(string: STRING): STREAM<STRING>", 1, 1, onText(lines))),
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
	var b value.Builder
	between := ""
	err = e.eachText(last(args), func(text string) error {
		err := b.Add(between, text)
		between = separator
		return err
	})
	return b.Value(), err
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
	return e.textStream(splitText(text, separator, limit)), err
}

// splitOptions gives the unnamed options to the separator and the limit, in
// that order, where a named one has not taken them.
func (e *env) splitOptions(args []Value) (separator string, limit int, err error) {
	var options [2]*Value
	var unnamed []*Value
	for _, arg := range args {
		v, isSeparator := named(arg, "by")
		_, isLimit := named(arg, "limit")
		switch {
		case isSeparator && options[0] == nil:
			options[0] = &v
		case isLimit && options[1] == nil:
			options[1] = &v
		case isNamed(arg):
			return "", 0, errUsage
		default:
			unnamed = append(unnamed, &arg)
		}
	}
	for _, option := range unnamed {
		options[slices.Index(options[:], nil)] = option
	}
	separator, limit = ",", -1
	if options[0] != nil {
		separator, err = e.TextOf(*options[0])
	}
	if options[1] != nil && err == nil {
		limit, err = e.Round(*options[1])
		if limit <= 0 && err == nil {
			err = value.Throwf("Limit must be positive")
		}
	}
	return separator, limit, err
}

func (e *env) textStream(texts []string) Value {
	return e.Sequence(func() int { return len(texts) }, func(i int) Value { return value.Text(texts[i]) })
}

func lines(e *env, text string) (Value, error) { return e.textStream(splitLines(text)), nil }

func splitLines(text string) []string {
	if text == "" {
		return nil
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return strings.Split(strings.TrimSuffix(text, "\n"), "\n")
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
