package builtin

import (
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

// This file has SPLIT and LINES, whose rows are in text.go.

func split(e *env, args []Value) (Value, error) {
	text, err := e.TextOf(last(args))
	if err != nil {
		return null, err
	}
	separator, limit, err := e.splitOptions(args[:len(args)-1])
	if err != nil {
		return null, err
	}
	if limit == 1 { // even for an empty text and an empty separator
		return value.StreamOf([]Value{value.Text(text)}), nil
	}
	return value.StreamOf(splitText(text, separator, limit)), nil
}

// splitOptions reads the arguments of SPLIT that come before the string. An
// unnamed one is the separator if that is not given yet, and else the limit.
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

// splitBytes is strings.SplitN, but makes values without a slice of strings first.
func splitBytes(text, separator string, limit int) []Value {
	parts := make([]Value, min(strings.Count(text, separator)+1, limit))
	for i := range len(parts) - 1 {
		end := strings.Index(text, separator)
		parts[i], text = value.Text(text[:end]), text[end+len(separator):]
	}
	parts[len(parts)-1] = value.Text(text)
	return parts
}

// splitCharacters gives each code point or lone surrogate a part of its own.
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

// splitLines splits at LF, CR and CRLF.
func splitLines(text string) Value {
	if text == "" {
		return value.StreamOf(nil)
	}
	text = strings.ReplaceAll(strings.ReplaceAll(text, "\r\n", "\n"), "\r", "\n")
	return value.StreamOf(splitBytes(strings.TrimSuffix(text, "\n"), "\n", many))
}
