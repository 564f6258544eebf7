package hint

import (
	"fmt"
	"path"
	"slices"
	"strings"
	"unicode"

	"mvdan.cc/sh/v3/syntax"
)

// maxEarlier is how many earlier commands are looked at, since each failure parses them again.
const maxEarlier = 50

// stateHint is for a command that uses what an earlier one left behind, although
// the two do not share a shell.
func (f Failure) stateHint() string {
	e := f.Example
	own := effectsOf(e.Command)
	used := slices.DeleteFunc(wordsOf(e.Command), func(word string) bool { return slices.Contains(own.files, word) })
	lacksFile := f.lacksFile()
	for _, earlier := range slices.Backward(f.Earlier[max(0, len(f.Earlier)-maxEarlier):]) {
		isSameFence := earlier.Fence == e.Fence
		if e.Fence == 0 || earlier.Malformed != "" || isSameFence && e.OneShell {
			continue
		}
		left := effectsOf(earlier.Command)
		isNamed := slices.ContainsFunc(left.files, func(file string) bool { return namesFile(used, file) }) ||
			slices.ContainsFunc(left.names, func(name string) bool { return slices.Contains(own.reads, name) && !slices.Contains(own.names, name) })
		mayDepend := left.changesShell || len(left.files) > 0 && (own.listsFiles || lacksFile) || own.readsStatus
		switch {
		case isSameFence && (isNamed || mayDepend):
			return fmt.Sprintf("this command may need what line %d did, but each command has its own shell and directory; "+
				"--one-shell, or <!-- xa-conform: one-shell --> above the fence, shares them", earlier.Line)
		case isNamed && e.OneShell:
			return fmt.Sprintf("this command may need what line %d did, but fences share nothing; put both commands in one fence", earlier.Line)
		case isNamed:
			return fmt.Sprintf("this command may need what line %d did, but fences share nothing; "+
				"put both commands in one fence, under <!-- xa-conform: one-shell -->", earlier.Line)
		}
	}
	return ""
}

// effects is what a command leaves for later commands, and needs from earlier ones,
// as far as its text shows.
type effects struct {
	files        []string // that it makes
	names        []string // of the variables and functions that it defines
	changesShell bool     // in a way that any later command may notice, as cd does

	reads       []string // the names of the variables and commands that it uses
	listsFiles  bool
	readsStatus bool // it uses $?
}

var (
	commandsThatMakeFiles     = strings.Fields("touch mkdir tee mkfifo")
	commandsThatMakeLastArg   = strings.Fields("cp mv ln")
	commandsThatChangeShell   = strings.Fields("cd pushd source . alias set shopt umask")
	commandsThatListFiles     = strings.Fields("ls find tree")
	redirectionsThatMakeFiles = []syntax.RedirOperator{syntax.RdrOut, syntax.AppOut, syntax.RdrAll, syntax.AppAll}
)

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
	e.readsStatus = slices.Contains(e.reads, "?") && len(file.Stmts) == 1
	return e
}

func (e *effects) addCall(call *syntax.CallExpr) {
	if len(call.Args) == 0 { // With arguments, the variables would last only for the call.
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
		for _, file := range wordsOf(text.String()) {
			if !strings.HasPrefix(file, "-") && !path.IsAbs(file) {
				e.files = append(e.files, file)
			}
		}
	}
}

// wordsOf returns whatever in a command could be a path, also inside a quoted script.
func wordsOf(command string) []string {
	words := strings.FieldsFunc(command, func(r rune) bool {
		return !unicode.IsLetter(r) && !unicode.IsDigit(r) && !strings.ContainsRune("._-/", r)
	})
	for i, word := range words {
		words[i] = path.Clean(word)
	}
	return words
}

// namesFile reports whether one of words is file, or a path inside it.
func namesFile(words []string, file string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return word == file || strings.HasPrefix(word, file+"/") })
}
