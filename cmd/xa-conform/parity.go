package main

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/spec"
)

const parityHelp = `Usage: xa-conform parity [flags] [DIR]

Pairs the examples of a manual's translations, which lie in folders such as en/
and ja/ or have names such as x.en.md. A missing page or example, or a
different expected output, is drift: exit status 1. A command that differs
while its output does not is reported as translated, and passes. A section that
only one language has is a note, and passes too.
`

func setupParity(c cli, flags *pflag.FlagSet) action {
	languages := flags.StringSlice("lang", nil, "only pages in the languages `TAGS`, such as en,ja")
	reader := readerFlags(flags)
	return func(paths []string) (int, error) {
		pages, err := readWithMalformed(reader, paths)
		if err != nil {
			return 0, err
		}
		if pages, err = inLanguages(pages, *languages); err != nil {
			return 0, err
		}
		// A page in no language is not compared, so a mistake in it stops nothing.
		translations := slices.DeleteFunc(spec.Examples(pages), func(e spec.Example) bool { return e.Language == "" })
		if err := refuseMalformed(reader, translations); err != nil {
			return 0, err
		}
		parity, err := spec.Compare(pages)
		if err != nil {
			return 0, err
		}
		if len(spec.Examples(pages)) == 0 {
			return 0, noExampleError(reader, pages, paths)
		}
		var l listing
		for _, f := range parity.Notes {
			l.add("%s: note: %s (%s)", f.A, f.Message, f.B)
		}
		for _, f := range slices.Concat(parity.Translated, parity.Drift) {
			if f.B == "" {
				l.add("%s: %s", f.A, f.Message)
			} else {
				l.add("%s: %s (%s)", f.A, f.Message, f.B)
			}
		}
		for _, file := range parity.Unpaired {
			l.add("%s: not compared, as it is in no language", file)
		}
		l.add("%d identical, %d translated, %d drift", parity.Identical, len(parity.Translated), len(parity.Drift))
		return c.print(&l, len(parity.Drift) > 0)
	}
}
