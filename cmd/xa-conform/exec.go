package main

import (
	"context"
	"errors"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/impl/dosato"
	"github.com/xa-conform/xa-conform/impl/paraphrase"
	"github.com/xa-conform/xa-conform/impl/xarpite"
)

const execHelp = `Usage: xa-conform exec NAME ARGS...

Runs a reference interpreter, and exits with its status.

  xa-conform exec xa '1 .. 3 | _ * 2'   Xarpite; xarpite and flc also work
  xa-conform exec paraphrase FILE       the language Paraphrase
  xa-conform exec dosato FILE           the language Dosato

For Paraphrase and Dosato, only the array chapter of the manual is implemented.
`

// An interpreter is the main function of a reference interpreter.
type interpreter func(argv []string) (status int)

// interpreterNamed returns the interpreter for the base name of the path program,
// or nil if there is none.
func interpreterNamed(program string) interpreter {
	switch strings.TrimSuffix(filepath.Base(program), ".exe") {
	case "xa", "xarpite", "flc":
		return func(argv []string) int { return xarpite.Main(context.Background(), xarpite.System(), argv) }
	case "paraphrase":
		return fileInterpreter(paraphrase.Run)
	case "dosato":
		return fileInterpreter(func(source string, stdout, _ io.Writer) int { return dosato.Run(source, stdout) })
	}
	return nil
}

// interpret runs the interpreter that argv[0] names.
func interpret(argv []string) (status int) { return interpreterNamed(argv[0])(argv) }

// fileInterpreter returns an interpreter that takes one argument, a file name, and
// passes the text of that file to run.
func fileInterpreter(run func(source string, stdout, stderr io.Writer) int) interpreter {
	return func(argv []string) int {
		if len(argv) != 2 {
			fmt.Fprintf(os.Stderr, "usage: xa-conform exec %s FILE\n", filepath.Base(argv[0]))
			return cannotRun
		}
		source, err := os.ReadFile(argv[1])
		if err != nil {
			fmt.Fprintln(os.Stderr, "xa-conform:", err)
			return cannotRun
		}
		const byteOrderMark = "\uFEFF"
		return run(strings.TrimPrefix(string(source), byteOrderMark), os.Stdout, os.Stderr)
	}
}

func setupExec(_ cli, flags *pflag.FlagSet) action {
	flags.SetInterspersed(false) // Flags after NAME are passed to the interpreter.
	return func(argv []string) (int, error) {
		if len(argv) == 0 || interpreterNamed(argv[0]) == nil {
			return 0, errors.New("exec needs one of xa, xarpite, flc, paraphrase and dosato")
		}
		return interpret(argv), nil
	}
}
