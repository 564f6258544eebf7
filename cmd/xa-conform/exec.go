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

  xa-conform exec xa '1 .. 3 | _ * 2'   also as xarpite and as flc
  xa-conform exec paraphrase FILE       the array chapter of Paraphrase only
  xa-conform exec dosato FILE           the array chapter of Dosato only
`

// An interpreter is the main function of a reference interpreter.
type interpreter func(argv []string) (status int)

// interpreterCalled returns the interpreter that a program's base name selects, or nil.
func interpreterCalled(program string) interpreter {
	switch strings.TrimSuffix(filepath.Base(program), ".exe") {
	case "xa", "xarpite", "flc":
		return func(argv []string) int { return xarpite.Main(context.Background(), xarpite.System(), argv) }
	case "paraphrase":
		return onFile(paraphrase.Run)
	case "dosato":
		return onFile(func(source string, stdout, _ io.Writer) int { return dosato.Run(source, stdout) })
	}
	return nil
}

// interpret runs the interpreter that argv[0] names.
func interpret(argv []string) (status int) { return interpreterCalled(argv[0])(argv) }

// onFile makes an interpreter whose one argument is the file to run.
func onFile(run func(source string, stdout, stderr io.Writer) int) interpreter {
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
		return run(strings.TrimPrefix(string(source), "\uFEFF"), os.Stdout, os.Stderr)
	}
}

func setupExec(_ cli, flags *pflag.FlagSet) action {
	flags.SetInterspersed(false) // what follows NAME is the interpreter's
	return func(argv []string) (int, error) {
		if len(argv) == 0 || interpreterCalled(argv[0]) == nil {
			return 0, errors.New("exec needs one of xa, xarpite, flc, paraphrase and dosato")
		}
		return interpret(argv), nil
	}
}
