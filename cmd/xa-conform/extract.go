package main

import (
	"errors"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
)

const extractHelp = `Usage: xa-conform extract --out DIR [flags] [PATH...]

Writes each example as a .txtar file for the testscript command of
github.com/rogpeppe/go-internal. To run the files, put your implementation in
$PATH under the name xa, and run: testscript DIR/*.txtar
`

func setupExtract(c cli, flags *pflag.FlagSet) action {
	var r runner.Runner
	dir := flags.String("out", "", "write the cases into `DIR`")
	flags.BoolVar(&r.Strict, "strict", false, strictUsage)
	selector := declareSelectorFlags(flags)
	return func(paths []string) (int, error) {
		if *dir == "" {
			return 0, errors.New("extract needs --out DIR")
		}
		chosen, err := selector.load(paths, r)
		if err == nil {
			err = r.Extract(*dir, chosen.examples)
		}
		if err != nil {
			return 0, err
		}
		var out lineBuffer
		out.add("%d cases written to %s", len(chosen.examples), *dir)
		return succeeded, c.print(&out)
	}
}
