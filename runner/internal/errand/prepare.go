package errand

import (
	"fmt"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// tools are the commands that neither signal a process nor change what it inherits.
var tools = []string{
	":", "true", "false", "test", "[", "echo", "printf", "mkdir", "touch", "ln",
	"cat", "cmp", "cut", "grep", "head", "od", "sed", "sort", "tail", "tr", "wc",
}

// Prepare returns the script with a function for each program that it calls.
//
// It fails unless the script is known to be one in which an errand is as good
// as a child process. Its calls come one at a time, and nothing can signal
// them. They inherit the directory and the environment env that the shell
// started with. A file that one reads or writes was opened for it alone.
func Prepare(script string, isProgram func(name string) bool, env []string) (prepared string, ok bool) {
	// This parser and bash read these differently.
	if strings.ContainsAny(script, "\r\x00") || strings.Contains(script, "\\\n") {
		return "", false
	}
	file, err := syntax.NewParser().Parse(strings.NewReader(script), "")
	if err != nil {
		return "", false
	}
	c := checker{isProgram, env}
	for node := range syntax.Preorder(file) {
		if !c.allows(node) {
			return "", false
		}
	}
	names := c.callsIn(file)
	slices.Sort(names)
	for _, name := range slices.Compact(names) {
		prepared += fmt.Sprintf(function, name) // on the first line, so that messages keep their numbers
	}
	return prepared + script, len(names) > 0
}

type checker struct {
	isProgram func(name string) bool
	env       []string
}

// allows judges one node, and not those below it.
func (c checker) allows(node syntax.Node) bool {
	switch node := node.(type) {
	case *syntax.File, *syntax.Block, *syntax.Word, *syntax.Lit, *syntax.SglQuoted, *syntax.DblQuoted:
		return true
	case *syntax.Stmt:
		_, isSimple := node.Cmd.(*syntax.CallExpr)
		return !node.Background && (isSimple || len(node.Redirs) == 0)
	case *syntax.BinaryCmd:
		return node.Op == syntax.AndStmt || node.Op == syntax.OrStmt || len(c.callsIn(node)) <= 1
	case *syntax.ForClause:
		return !node.Select
	case *syntax.WordIter:
		return c.isPrivate(node.Name.Value)
	case *syntax.Assign:
		return node.Index == nil && c.isPrivate(node.Name.Value)
	case *syntax.CallExpr:
		return len(node.Args) == 0 || len(node.Assigns) == 0 && c.allowsCommand(node.Args)
	case *syntax.Redirect:
		return startsAtTheTop(node) && len(c.callsIn(node)) == 0
	case *syntax.ParamExp:
		return node.Short
	case *syntax.CmdSubst:
		return !node.TempFile && !node.ReplyVar
	}
	return false
}

func (c checker) allowsCommand(words []*syntax.Word) bool {
	name := words[0].Lit()
	if name == "printf" && len(words) > 1 { // whose option -v sets a variable
		format, isQuoted := words[1].Parts[0].(*syntax.SglQuoted)
		return isQuoted && !format.Dollar && format.Value != "" && format.Value[0] != '-'
	}
	return slices.Contains(tools, name) || c.isCall(name)
}

// isCall also wants a name that a function can have.
func (c checker) isCall(name string) bool {
	return c.isProgram(name) && syntax.ValidName(strings.ReplaceAll(name, "-", "_"))
}

// isPrivate reports whether setting a variable affects neither bash nor a call.
func (c checker) isPrivate(name string) bool {
	isExported := slices.ContainsFunc(c.env, func(variable string) bool { return strings.HasPrefix(variable, name+"=") })
	return name == strings.ToLower(name) && !isExported
}

// startsAtTheTop reports whether a redirection leaves the standard files, and no
// other, as they are when opened anew: input to be read and outputs to be
// written, from the start.
func startsAtTheTop(r *syntax.Redirect) bool {
	isOutput := func(descriptor string) bool { return descriptor == "1" || descriptor == "2" }
	switch r.Op {
	case syntax.RdrIn, syntax.Hdoc, syntax.WordHdoc:
		return r.N == nil
	case syntax.RdrOut:
		return r.N == nil || isOutput(r.N.Value)
	case syntax.DplOut:
		return (r.N == nil || isOutput(r.N.Value)) && isOutput(r.Word.Lit())
	}
	return false
}

// callsIn returns the name of the program for each place that calls one.
func (c checker) callsIn(root syntax.Node) (names []string) {
	for node := range syntax.Preorder(root) {
		if call, ok := node.(*syntax.CallExpr); ok && len(call.Args) > 0 && c.isCall(call.Args[0].Lit()) {
			names = append(names, call.Args[0].Lit())
		}
	}
	return names
}
