package spec

import (
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// This file tells comments from output in a console fence, where both may start
// with "#". A line in doubt is output: a comment taken for output fails the
// example, but output taken for a comment would let a wrong program pass.

// A commentRule says which "#" lines, at the end of the text after a command, are
// comments and not output.
type commentRule int

const (
	noComments          commentRule = iota
	commentsAfterBlank              // those after a blank line
	commentsAfterOutput             // also those that follow output, since the fence starts with a comment
	allComments                     // all, and a bare "$" too, since the command prints neither
)

// commentRuleAfter returns the rule for the text after a command. isLast says
// that no command follows in the fence, and isCommented that the fence starts with a comment.
func commentRuleAfter(command string, isLast, isCommented bool) commentRule {
	file, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	if err != nil {
		return noComments
	}
	printers := 0
	for _, statement := range file.Stmts {
		if mayPrintComment(statement, command) {
			printers++
		}
	}
	switch {
	case printers == 0:
		return allComments
	case isLast, len(file.Stmts) > 1, !isPipeline(file.Stmts[0]), strings.Contains(command, "# "):
		// Of several commands, one may print the output and another the "#" line.
		return noComments
	case isCommented:
		return commentsAfterOutput
	}
	return commentsAfterBlank
}

// isPipeline reports whether a statement is one simple command, or ends in a pipe to one.
func isPipeline(statement *syntax.Stmt) bool {
	if binary, ok := statement.Cmd.(*syntax.BinaryCmd); ok && binary.Op == syntax.Pipe {
		statement = binary.Y
	}
	_, isCall := statement.Cmd.(*syntax.CallExpr)
	return isCall
}

// quietPrograms print nothing, or only messages of their own.
var quietPrograms = []string{":", "cd", "chmod", "ln", "mkdir", "mv", "rm", "rmdir", "sleep", "touch", "true", "unset"}

// mayPrintComment reports whether a statement of command could print a line that
// starts with "#" or "$". It says yes unless it knows better.
func mayPrintComment(statement *syntax.Stmt, command string) bool {
	source := command[statement.Pos().Offset():statement.End().Offset()]
	if strings.Contains(source, "$(") || strings.Contains(source, "`") {
		return true // The inner command may write to stderr, which counts as output.
	}
	switch c := statement.Cmd.(type) {
	case *syntax.DeclClause, *syntax.FuncDecl: // such as export
		return false
	case *syntax.BinaryCmd:
		return mayPrintComment(c.X, command) || mayPrintComment(c.Y, command)
	case *syntax.CallExpr:
		if len(c.Args) == 0 { // an assignment
			return false
		}
		program := c.Args[0].Lit()
		if slices.Contains([]string{"cat", "echo", "printf"}, program) && slices.ContainsFunc(statement.Redirs, sendsOutputToFile) {
			return false
		}
		if program == "echo" {
			const signsAndExpansions = "#$\\*?[{("
			return strings.ContainsAny(source, signsAndExpansions)
		}
		return !slices.Contains(quietPrograms, program)
	}
	return true
}

// sendsOutputToFile reports whether a redirection is "> FILE" or ">> FILE", with a
// plain name that cannot stand for the standard output.
func sendsOutputToFile(r *syntax.Redirect) bool {
	if r.N != nil || r.Op != syntax.RdrOut && r.Op != syntax.AppOut {
		return false
	}
	name := r.Word.Lit()
	isDevice := strings.HasPrefix(name, "/dev/") || strings.HasPrefix(name, "/proc/")
	return name == "/dev/null" || name != "" && !isDevice
}

// withoutComments removes the comments and blank lines from the end of the text
// that follows a command.
func withoutComments(lines []string, rule commentRule) []string {
	firstOutput := slices.IndexFunc(lines, func(line string) bool { return !isBlank(line) && !isComment(line) })
	end := len(lines)
	for i, line := range slices.Backward(lines) {
		isBarePrompt := strings.TrimSpace(line) == "$"
		switch {
		case rule == allComments && (isBlank(line) || isComment(line) || isBarePrompt):
			end = i
		case rule == commentsAfterOutput && firstOutput >= 0 && i > firstOutput && isComment(line):
			end = i
		case rule != noComments && isBlank(line):
			end = i
		case !isComment(line):
			return trimBlankEnd(lines[:end])
		}
	}
	return trimBlankEnd(lines[:end])
}

func isComment(line string) bool { return strings.HasPrefix(line, "#") }
