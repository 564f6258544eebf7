// Package shell reads an example's command without running it. [Calls] finds
// the words that the site highlights, and [Simplify] finds the arguments and
// the standard input with which a browser can run the example.
package shell

import (
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// A Word is an argument after quote removal.
type Word struct {
	Text    string
	Offsets []int // where each byte of Text is in the command
}

// Calls returns the words of each simple command, wherever it is nested. A word
// that bash would expand is empty.
func Calls(command string) (calls [][]Word) {
	file, ok := parse(command)
	if !ok {
		return nil
	}
	syntax.Walk(file, func(n syntax.Node) bool {
		if call, isCall := n.(*syntax.CallExpr); isCall && len(call.Args) > 0 {
			words := make([]Word, len(call.Args))
			for i, arg := range call.Args {
				words[i], _ = unquote(command, arg)
			}
			calls = append(calls, words)
		}
		return true
	})
	return calls
}

func parse(command string) (file *syntax.File, ok bool) {
	if strings.ContainsAny(command, "\r\x00") { // which this parser and bash read differently
		return nil, false
	}
	file, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	return file, err == nil
}

// unquote removes the quotes of a word, and fails if bash might expand it. It
// reads the command's own bytes, because the parser's values have no offsets.
func unquote(command string, word *syntax.Word) (unquoted Word, ok bool) {
	var text []byte
	var quote byte // the one that is open, or 0
	end := min(int(word.End().Offset()), len(command))
	for i := int(word.Pos().Offset()); i < end; i++ {
		switch c := command[i]; {
		case c == quote:
			quote = 0
			continue
		case quote == '\'':
		case quote == 0 && (c == '\'' || c == '"'):
			quote = c
			continue
		case c == '$', c == '`', quote == 0 && strings.IndexByte("*?[{~(", c) >= 0:
			return Word{}, false
		case c == '\\' && i+1 < end && (quote == 0 || strings.IndexByte("$`\"\\\n", command[i+1]) >= 0):
			i++
			if command[i] == '\n' {
				continue
			}
		}
		text = append(text, command[i])
		unquoted.Offsets = append(unquoted.Offsets, i)
	}
	unquoted.Text = string(text)
	return unquoted, true
}
