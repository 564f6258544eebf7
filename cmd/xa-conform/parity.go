package main

import (
	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/spec"
)

const parityHelp = `Usage: xa-conform parity [flags] [DIR]

Pairs the examples of a manual's translations, which lie in folders such as en/
and ja/ or have names such as x.en.md. A missing page or example, or a
different expected output, is drift: exit status 1. A command that differs
while its output does not is reported as translated, and passes.
`

func setupParity(c cli, flags *pflag.FlagSet) action {
	reader := readerFlags(flags)
	return func(paths []string) (int, error) {
		pages, err := readPages(reader, paths)
		if err != nil {
			return 0, err
		}
		parity, err := spec.Compare(pages)
		if err != nil {
			return 0, err
		}
		if len(spec.Examples(pages)) == 0 {
			return 0, errNoExample
		}
		var l listing
		for _, f := range append(parity.Translated, parity.Drift...) {
			l.add("%s: %s (%s)", f.A, f.Message, f.B)
		}
		for _, file := range parity.Unpaired {
			l.add("%s: not compared, as it is in no language", file)
		}
		l.add("%d identical, %d translated, %d drift", parity.Identical, len(parity.Translated), len(parity.Drift))
		return c.print(&l, len(parity.Drift) > 0)
	}
}
