package spec

import (
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

var commandsThatRunAnother = []string{"env", "exec", "nice", "nohup", "timeout", "xargs"}

// Invocations returns the command lines, within the example, of the programs
// with the given names. Whatever only running could tell is left out of a word.
func (e Example) Invocations(programs ...string) (argvs [][]string) {
	file, err := syntax.NewParser().Parse(strings.NewReader(e.Command), "")
	if err != nil {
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
			argv = append(argv, unquote(word.Parts))
		}
		argvs = append(argvs, argv)
	}
	return argvs
}

var withoutBackslashes = strings.NewReplacer(`\\`, `\`, `\"`, `"`, `\'`, `'`, `\$`, `$`, "\\`", "`")

func unquote(parts []syntax.WordPart) string {
	var word strings.Builder
	for _, part := range parts {
		switch part := part.(type) {
		case *syntax.Lit:
			word.WriteString(withoutBackslashes.Replace(part.Value))
		case *syntax.SglQuoted:
			word.WriteString(part.Value)
		case *syntax.DblQuoted:
			word.WriteString(unquote(part.Parts))
		}
	}
	return word.String()
}
