package shell

import (
	"strings"
	"unicode/utf8"

	"mvdan.cc/sh/v3/syntax"
)

// An Invocation is one run of a program, with no shell around it.
type Invocation struct {
	Argv  []string
	Stdin string // in UTF-8
}

// Simplify returns the invocation that does the same as a command, if there is
// one. The command must be one call with literal words. Its input may come from
// a here-string, a quoted here-document, or a pipe from printf, echo or seq.
func Simplify(command string) (invocation Invocation, ok bool) {
	file, ok := parse(command)
	if !ok || len(file.Stmts) != 1 {
		return Invocation{}, false
	}
	call := file.Stmts[0]
	if pipe, isBinary := call.Cmd.(*syntax.BinaryCmd); isBinary && pipe.Op == syntax.Pipe && isPlain(call) {
		producer, isLiteral := literalArgs(command, pipe.X)
		if !isLiteral || len(pipe.X.Redirs)+len(pipe.Y.Redirs) > 0 {
			return Invocation{}, false
		}
		invocation.Stdin, ok = outputOf(producer)
		call = pipe.Y
	} else {
		invocation.Stdin, ok = redirectedInput(command, call.Redirs)
	}
	if !ok || !utf8.ValidString(invocation.Stdin) {
		return Invocation{}, false
	}
	invocation.Argv, ok = literalArgs(command, call)
	return invocation, ok
}

func isPlain(statement *syntax.Stmt) bool { return !statement.Negated && !statement.Background }

func literalArgs(command string, statement *syntax.Stmt) (argv []string, ok bool) {
	call, isCall := statement.Cmd.(*syntax.CallExpr)
	if !isCall || len(call.Assigns) > 0 || !isPlain(statement) {
		return nil, false
	}
	for _, arg := range call.Args {
		word, isLiteral := unquote(command, arg)
		if !isLiteral {
			return nil, false
		}
		argv = append(argv, word.Text)
	}
	return argv, true
}

func redirectedInput(command string, redirects []*syntax.Redirect) (input string, ok bool) {
	if len(redirects) == 0 {
		return "", true
	}
	redirect := redirects[0]
	if len(redirects) > 1 || redirect.N != nil {
		return "", false
	}
	word, isLiteral := unquote(command, redirect.Word)
	isQuoted := word.Text != redirect.Word.Lit()
	switch {
	case redirect.Op == syntax.WordHdoc:
		return word.Text + "\n", isLiteral
	case redirect.Op == syntax.Hdoc && isQuoted && redirect.Hdoc != nil:
		// The parser may drop a backslash before a line end.
		return redirect.Hdoc.Lit(), !strings.Contains(command, "\\\n")
	}
	return "", false
}
