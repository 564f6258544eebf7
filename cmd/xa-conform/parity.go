package main

import (
	"slices"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/spec"
)

const parityHelp = `Usage: xa-conform parity [flags] [DIR]

Checks that the translations of a manual have the same examples. The language
of a page comes from its directory (en/, ja/) or from its name (x.en.md).

Each difference is reported as one of these:

  drift       a page or an example is missing, or the expected output or the
              options of an example differ
  translated  the commands differ, but the expected output is the same
  note        only one language has a section

The exit status is 1 if there is drift.
`

func setupParity(c cli, flags *pflag.FlagSet) action {
	languages := flags.StringSlice("lang", nil, "compare only pages in the languages `TAGS`, such as en,ja")
	reader := declareReaderFlags(flags)
	return func(paths []string) (int, error) {
		pages, err := readWithMalformed(reader, paths)
		if err != nil {
			return 0, err
		}
		if pages, err = filterByLanguage(pages, *languages); err != nil {
			return 0, err
		}
		// A page with no language is not compared, so its malformed fences are not errors.
		translations := slices.DeleteFunc(spec.Examples(pages), func(e spec.Example) bool { return e.Language == "" })
		if err := checkMalformed(reader, translations); err != nil {
			return 0, err
		}
		parity, err := spec.Compare(pages)
		if err != nil {
			return 0, err
		}
		if len(spec.Examples(pages)) == 0 {
			return 0, noExampleError(reader, pages, paths)
		}
		var out lineBuffer
		for _, f := range parity.Notes {
			out.add("%s: note: %s (%s)", f.A, f.Message, f.B)
		}
		for _, f := range slices.Concat(parity.Translated, parity.Drift) {
			// A and B are the locations in the two languages. There may be only one.
			if f.B == "" {
				out.add("%s: %s", f.A, f.Message)
			} else {
				out.add("%s: %s (%s)", f.A, f.Message, f.B)
			}
		}
		for _, file := range parity.Unpaired {
			out.add("%s: not compared, because its language is unknown", file)
		}
		out.add("%d identical, %d translated, %d drift", parity.Identical, len(parity.Translated), len(parity.Drift))
		return statusOf(len(parity.Drift) > 0), c.print(&out)
	}
}
