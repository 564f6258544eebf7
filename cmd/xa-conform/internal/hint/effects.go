package hint

import (
	"path"
	"slices"
	"strings"
	"unicode"

	"mvdan.cc/sh/v3/syntax"
)

// effects describes what a command changes and what it reads. It is a guess from the
// text of the command, which is not run.
type effects struct {
	files        []string // the files that it creates
	names        []string // the variables and functions that it defines
	changesShell bool     // it changes shell state that affects any later command, as cd does

	reads       []string // the variables and commands that it uses
	listsFiles  bool     // it calls a command such as ls
	readsStatus bool     // it reads $? from the previous command
}

var (
	commandsThatMakeFiles     = strings.Fields("touch mkdir tee mkfifo")
	commandsThatMakeLastArg   = strings.Fields("cp mv ln") // The last argument is the new file.
	commandsThatChangeShell   = strings.Fields("cd pushd source . alias set shopt umask")
	commandsThatListFiles     = strings.Fields("ls find tree")
	redirectionsThatMakeFiles = []syntax.RedirOperator{syntax.RdrOut, syntax.AppOut, syntax.RdrAll, syntax.AppAll}
)

// effectsOf analyses command. A command that does not parse has no effects.
func effectsOf(command string) (e effects) {
	file, err := syntax.NewParser().Parse(strings.NewReader(command), "")
	if err != nil {
		return e
	}
	for n := range syntax.Preorder(file) {
		switch n := n.(type) {
		case *syntax.Redirect:
			if slices.Contains(redirectionsThatMakeFiles, n.Op) {
				e.addFiles(n.Word)
			}
		case *syntax.FuncDecl:
			if n.Name != nil {
				e.names = append(e.names, n.Name.Value)
			}
		case *syntax.DeclClause:
			e.addVariables(n.Args)
			e.changesShell = e.changesShell || n.Variant.Value == "export"
		case *syntax.ParamExp:
			if n.Param != nil {
				e.reads = append(e.reads, n.Param.Value)
			}
		case *syntax.CallExpr:
			e.addCall(n)
		}
	}
	// With several statements, $? probably refers to one of them.
	e.readsStatus = slices.Contains(e.reads, "?") && len(file.Stmts) == 1
	return e
}

func (e *effects) addCall(call *syntax.CallExpr) {
	// "n=1" defines a variable for later commands, but "n=1 cmd" does not.
	if len(call.Args) == 0 {
		e.addVariables(call.Assigns)
		return
	}
	name := call.Args[0].Lit()
	e.reads = append(e.reads, name)
	switch {
	case slices.Contains(commandsThatMakeFiles, name):
		e.addFiles(call.Args[1:]...)
	case slices.Contains(commandsThatMakeLastArg, name):
		e.addFiles(call.Args[len(call.Args)-1])
	case slices.Contains(commandsThatChangeShell, name):
		e.changesShell = true
	case slices.Contains(commandsThatListFiles, name):
		e.listsFiles = true
	}
}

func (e *effects) addVariables(assignments []*syntax.Assign) {
	for _, assignment := range assignments {
		if assignment.Name != nil {
			e.names = append(e.names, assignment.Name.Value)
		}
	}
}

// addFiles adds the words that are relative paths.
func (e *effects) addFiles(words ...*syntax.Word) {
	for _, word := range words {
		var text strings.Builder
		_ = syntax.NewPrinter().Print(&text, word) // A Builder does not fail.
		for _, file := range possiblePaths(text.String()) {
			if !strings.HasPrefix(file, "-") && !path.IsAbs(file) {
				e.files = append(e.files, file)
			}
		}
	}
}

// possiblePaths returns every word of command that could be a path, including the
// words inside a quoted script.
func possiblePaths(command string) []string {
	words := strings.FieldsFunc(command, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._-/", r)
	})
	for i, word := range words {
		words[i] = path.Clean(word)
	}
	return words
}
