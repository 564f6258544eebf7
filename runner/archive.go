package runner

import (
	"fmt"
	"strings"

	"github.com/rogpeppe/go-internal/txtar"

	"github.com/xa-conform/xa-conform/spec"
)

// archive makes the testscript case for an execution:
//
//	call xa '1 + 2'
//	cmp stdout expected
//	-- expected --
//	3
//
// A command that is not a plain call on one line becomes `shell command.sh`.
// call and shell replace testscript's exec, which can neither end a process tree
// nor limit output. An extracted case lacks them, and has prefix before them.
func (r Runner) archive(x execution, isProgram func(name string) bool, prefix string) (*txtar.Archive, error) {
	var files []txtar.File
	run, check := "shell command.sh", "cmp stdout expected"
	argv, isPlain := spec.Example{Command: x.command}.PlainCall()
	if isPlain && isProgram(argv[0]) && !strings.Contains(x.command, "\n") && !x.oneShell {
		run = "call " + scriptWords(argv...)
	} else {
		files = append(files, txtar.File{Name: "command.sh", Data: []byte(x.script() + "\n")})
	}
	if x.pattern == "" {
		files = append(files, txtar.File{Name: "expected", Data: []byte(r.comparable(x.expected))})
	} else {
		// testscript compiles patterns with the flag m, and a script line cannot hold a newline.
		oneLine := strings.NewReplacer(`\\`, `\\`, "\\\n", `\n`, "\n", `\n`).Replace(x.pattern)
		check = "stdout " + scriptWords("(?-m)"+oneLine)
	}

	var script strings.Builder
	for i, file := range files {
		// This quotes more than txtar.NeedsQuote would, since that panics on "-- --".
		if !strings.Contains("\n"+string(file.Data), "\n--") {
			continue
		}
		quoted, err := txtar.Quote(file.Data)
		if err != nil {
			return nil, err
		}
		files[i].Data = quoted
		fmt.Fprintf(&script, "unquote %s\n", file.Name)
	}
	fmt.Fprintf(&script, "%s%s\n%s\n\n", prefix, run, check)
	return &txtar.Archive{Comment: []byte(script.String()), Files: files}, nil
}

// script returns the command, after the earlier commands of its shared shell with their output discarded.
func (x execution) script() string {
	if x.before == "" {
		return x.command
	}
	return "{ :\n" + strings.ReplaceAll(x.before, "\x00", "\n") + "} >/dev/null 2>&1\n" + x.command
}

// scriptWords quotes words for a line of a testscript.
func scriptWords(words ...string) string {
	quoted := make([]string, len(words))
	for i, word := range words {
		quoted[i] = word
		if shellQuote(word) != word {
			quoted[i] = "'" + strings.ReplaceAll(word, "'", "''") + "'"
		}
	}
	return strings.Join(quoted, " ")
}
