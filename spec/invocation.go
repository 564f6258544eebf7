package spec

import (
	"regexp"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/expand"
	"mvdan.cc/sh/v3/syntax"
)

var commandsThatRunAnother = []string{"env", "exec", "nice", "nohup", "timeout", "xargs"}

// Invocations returns the argv of each call, in the example's command, of one of
// the named programs. Quotes are removed. The command is not run, so the values of
// variables and command substitutions are left out of each word.
func (e Example) Invocations(programs ...string) (argvs [][]string) {
	file, err := syntax.NewParser().Parse(strings.NewReader(e.Command), "")
	if err != nil || e.Malformed != "" {
		return nil
	}
	for n := range syntax.Preorder(file) {
		call, isCall := n.(*syntax.CallExpr)
		if !isCall || len(call.Args) == 0 {
			continue
		}
		start := slices.IndexFunc(call.Args, func(word *syntax.Word) bool { return slices.Contains(programs, word.Lit()) })
		if start < 0 || start > 0 && !slices.Contains(commandsThatRunAnother, call.Args[0].Lit()) {
			continue
		}
		var argv []string
		for _, word := range call.Args[start:] {
			argv = append(argv, unquote(word.Parts, escapeOutsideQuotes))
		}
		argvs = append(argvs, argv)
	}
	return argvs
}

var (
	escapeOutsideQuotes  = regexp.MustCompile(`\\(.)`)
	escapeInDoubleQuotes = regexp.MustCompile("\\\\([\\\\\"$`])")
)

func unquote(parts []syntax.WordPart, escape *regexp.Regexp) string {
	var word strings.Builder
	for _, part := range parts {
		switch part := part.(type) {
		case *syntax.Lit:
			word.WriteString(escape.ReplaceAllString(part.Value, "$1"))
		case *syntax.SglQuoted:
			// This decodes $'…'. With nothing to look up, it cannot fail.
			text, _ := expand.Literal(&expand.Config{}, &syntax.Word{Parts: []syntax.WordPart{part}})
			word.WriteString(text)
		case *syntax.DblQuoted:
			word.WriteString(unquote(part.Parts, escapeInDoubleQuotes))
		}
	}
	return word.String()
}
