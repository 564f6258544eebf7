package spec

import (
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// PlainCall returns the words of a command that is one call with literal words,
// and so means the same without a shell. Whatever bash might expand or
// interpret is not plain.
func (e Example) PlainCall() (argv []string, ok bool) {
	if e.Malformed != "" {
		return nil, false
	}
	if strings.ContainsAny(e.Command, "\r\x00") { // which this parser and bash read differently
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

// literalText joins parts, of which the unquoted must have none of the characters in special.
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
