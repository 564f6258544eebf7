package spec

import (
	"slices"
	"strings"

	"mvdan.cc/sh/v3/syntax"
)

// This file distinguishes comments from output in a console fence, where both may
// start with "#". An ambiguous line counts as output. Reading a comment as output only
// fails the example, but reading output as a comment would let a wrong program pass.

// A commentRule says which "#" lines, at the end of the text after a command, are
// comments and not output.
type commentRule int

const (
	noComments          commentRule = iota
	commentsAfterBlank              // the "#" lines after a blank line
	commentsAfterOutput             // also those directly after output; for a fence that starts with a comment
	allComments                     // every "#" line and bare "$"; for a command that cannot print them
)

// commentRuleAfter returns the rule for the text after a command. isLast is true
// if no command follows in the fence. startsWithComment is true if the fence starts with one.
func commentRuleAfter(command string, isLast, startsWithComment bool) commentRule {
	file, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	if err != nil {
		return noComments
	}
	mayPrint := slices.ContainsFunc(file.Stmts, func(s *syntax.Stmt) bool { return mayPrintComment(s, command) })
	switch {
	case !mayPrint:
		return allComments
	case isLast:
		// A comment usually describes the next command, and there is none.
		return noComments
	case len(file.Stmts) > 1, !endsInSimpleCommand(file.Stmts[0]):
		// Of several commands, one may print the output and another the "#" line.
		return noComments
	case strings.Contains(command, "# "):
		// The command may print the "# " that it contains.
		return noComments
	case startsWithComment:
		return commentsAfterOutput
	}
	return commentsAfterBlank
}

// endsInSimpleCommand reports whether a statement is one simple command, or ends in a pipe to one.
func endsInSimpleCommand(statement *syntax.Stmt) bool {
	if binary, ok := statement.Cmd.(*syntax.BinaryCmd); ok && binary.Op == syntax.Pipe {
		statement = binary.Y
	}
	_, isCall := statement.Cmd.(*syntax.CallExpr)
	return isCall
}

// quietPrograms print nothing, or only their own error messages.
var quietPrograms = []string{":", "cd", "chmod", "ln", "mkdir", "mv", "rm", "rmdir", "sleep", "touch", "true", "unset"}

// mayPrintComment reports whether a statement of command could print a line that
// starts with "#" or "$". It returns true when it is not sure.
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
			const markersAndExpansions = "#$\\*?[{("
			return strings.ContainsAny(source, markersAndExpansions)
		}
		return !slices.Contains(quietPrograms, program)
	}
	return true
}

// sendsOutputToFile reports whether a redirection is "> FILE" or ">> FILE", with a
// plain file name that cannot refer to standard output, as /dev/stdout does.
func sendsOutputToFile(r *syntax.Redirect) bool {
	if r.N != nil || r.Op != syntax.RdrOut && r.Op != syntax.AppOut {
		return false
	}
	name := r.Word.Lit() // "" if the word has quotes or expansions
	isDevice := strings.HasPrefix(name, "/dev/") || strings.HasPrefix(name, "/proc/")
	return name == "/dev/null" || name != "" && !isDevice
}

// withoutComments removes the comments and blank lines from the end of the text
// that follows a command. rule decides which "#" lines are comments.
func withoutComments(lines []string, rule commentRule) []string {
	firstOutput := slices.IndexFunc(lines, func(line string) bool { return !isBlank(line) && !isComment(line) })
	end := len(lines) // the lines from here on are removed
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
		default:
			// This "#" line is removed only if the loop finds a blank line above it.
		}
	}
	return trimBlankEnd(lines[:end])
}

func isComment(line string) bool { return strings.HasPrefix(line, "#") }
