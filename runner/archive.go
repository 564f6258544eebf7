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
// call and shell are our own testscript commands. The standard command exec cannot
// kill a process tree or limit output.
//
// prefix is inserted before call or shell. The standard testscript has neither command,
// so Extract passes a prefix such as "exec bash run.sh strict ". See standaloneRunner.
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
		files = append(files, txtar.File{Name: "expected", Data: []byte(r.normalize(x.expected))})
	} else {
		// A testscript line cannot contain a newline, so write each as \n. A backslash that
		// escapes the newline is dropped. The first pair of arguments leaves \\ unchanged,
		// so that its second backslash is not taken for such an escape.
		oneLine := strings.NewReplacer(`\\`, `\\`, "\\\n", `\n`, "\n", `\n`).Replace(x.pattern)
		// testscript turns on multi-line mode, and (?-m) turns it off again.
		check = "stdout " + scriptWords("(?-m)"+oneLine)
	}

	var script strings.Builder
	for i, file := range files {
		// Quote a file if any line starts with "--", which may look like a file marker.
		// txtar.NeedsQuote is more exact, but it panics on the line "-- --".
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

// script returns x's command as a shell script. For a one-shell example, the script
// first runs the earlier commands and discards their output.
func (x execution) script() string {
	if x.before == "" {
		return x.command
	}
	earlier := strings.ReplaceAll(x.before, "\x00", "\n") // a NUL follows each command
	// The no-op ":" keeps the group valid if the earlier commands are only comments.
	return "{ :\n" + earlier + "} >/dev/null 2>&1\n" + x.command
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
