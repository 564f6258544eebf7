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
// What is not a plain call on one line is `shell command.sh`. Those two commands
// stand for the stock exec, which can neither end a process tree nor cap output;
// prefix is what must come before them where they are not built in.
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
		// testscript turns on the flag m, and has no way to write a line end.
		oneLine := strings.NewReplacer(`\\`, `\\`, "\\\n", `\n`, "\n", `\n`).Replace(x.pattern)
		check = "stdout " + scriptWords("(?-m)"+oneLine)
	}

	var script strings.Builder
	for i, file := range files {
		// Wider than txtar.NeedsQuote, which itself panics on "-- --".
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

// script is the command, after those that set its shell up.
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
