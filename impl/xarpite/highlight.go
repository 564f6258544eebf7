package xarpite

import "github.com/xa-conform/xa-conform/impl/xarpite/internal/syntax"

// Highlight calls token for each token of the script in a command line, in
// source order. The token is argv[arg][start:end], and its kind is "builtin",
// "comment", "number", "operator" or "string". A script that is in a file, or
// has a syntax error, has no tokens.
func Highlight(argv []string, token func(kind string, arg, start, end int)) {
	if len(argv) == 0 {
		return
	}
	in, err := parseInvocation(argv[0], argv[1:])
	if err != nil || in.script == nil {
		return
	}
	// Only options can stand between the script and its arguments.
	arg := len(argv) - len(in.args) - 1
	for argv[arg] != *in.script {
		arg--
	}
	tokens, _ := syntax.Tokens(*in.script, syntax.Options{SpacedHash: in.apiVersion >= 5, Embedded: in.embedded})
	for _, t := range tokens {
		switch {
		case t.Kind != syntax.NameToken:
			token(string(t.Kind), arg, t.Start, t.End)
		case kindOf(argv[arg][t.Start:t.End]) == "builtin":
			token("builtin", arg, t.Start, t.End)
		}
	}
}
