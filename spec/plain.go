package spec

import (
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// PlainCall returns the argv of a command that can be run without a shell: a single
// call whose words are all literal. If bash might expand, redirect or otherwise
// interpret any part of the command, ok is false.
func (e Example) PlainCall() (argv []string, ok bool) {
	if e.Malformed != "" {
		return nil, false
	}
	if strings.ContainsAny(e.Command, "\r\x00") { // The parser and bash read these differently.
		return nil, false
	}
	file, err := syntax.NewParser().Parse(strings.NewReader(e.Command), "")
	if err != nil || len(file.Stmts) != 1 {
		return nil, false
	}
	statement := file.Stmts[0]
	call, isCall := statement.Cmd.(*syntax.CallExpr)
	if !isCall || len(call.Assigns) > 0 || len(statement.Redirs) > 0 || statement.Negated || statement.Background {
		return nil, false
	}
	for _, word := range call.Args {
		text, isLiteral := literalText(word.Parts, "$\\*?[{~")
		if !isLiteral {
			return nil, false
		}
		argv = append(argv, text)
	}
	// The parser drops a backslash that joins lines, in more places than bash does.
	if strings.Count(strings.Join(argv, ""), `\`) != strings.Count(e.Command, `\`) {
		return nil, false
	}
	return argv, true
}

// literalText returns the text of a word without its quotes. ok is false if the word
// has an expansion, or one of the characters in special outside quotes.
func literalText(parts []syntax.WordPart, special string) (text string, ok bool) {
	for _, part := range parts {
		piece, isLiteral := "", false
		switch part := part.(type) {
		case *syntax.Lit:
			piece, isLiteral = part.Value, !strings.ContainsAny(part.Value, special)
		case *syntax.SglQuoted:
			piece, isLiteral = part.Value, !part.Dollar
		case *syntax.DblQuoted:
			piece, isLiteral = literalText(part.Parts, `$\`)
			isLiteral = isLiteral && !part.Dollar
		}
		if !isLiteral {
			return "", false
		}
		text += piece
	}
	return text, true
}
