package main

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/spec"
)

const coverageHelp = `Usage: xa-conform coverage [flags] [PATH...]

Lists the sections that have no example, and the builtins, methods and
operators of the reference that no example uses. Nothing is run: it reads the
scripts on the examples' command lines, and not those that they put in files.
`

func setupCoverage(c cli, flags *pflag.FlagSet) action {
	languages := flags.StringSlice("lang", nil, "only pages in the language `TAG`, such as en")
	strict := flags.Bool("strict", false, "exit with status 1 if anything is untested")
	reader := readerFlags(flags)
	return func(paths []string) (int, error) {
		pages, err := readPages(reader, paths)
		if err == nil {
			pages, err = inLanguages(pages, *languages)
		}
		if err != nil {
			return 0, err
		}
		examples := spec.Examples(pages)
		if len(examples) == 0 {
			return 0, errNoExample
		}
		var l listing
		untested := 0
		for _, page := range pages {
			for _, section := range page.Untested() {
				l.add("%s:%d: no example in %s", page.File, section.Line, strings.Join(section.Path, " > "))
				untested++
			}
		}
		unused := 0
		if isXarpite(reader) {
			unused = listUnused(&l, examples, reader.Programs())
		}
		l.add("%d sections without an example", untested)
		return c.print(&l, *strict && unused+untested > 0)
	}
}

// listUnused returns how many features are unused and not excepted.
func listUnused(l *listing, examples []spec.Example, programs []string) (gaps int) {
	var invocations [][]string
	for _, e := range examples {
		if e.Skip == "" {
			invocations = append(invocations, e.Invocations(programs...)...)
		}
	}
	unused, all := xarpite.Unused(invocations), len(xarpite.Features())
	for _, feature := range unused {
		if feature.Network {
			l.add("excepted %s: %s needs a network", feature.Kind, feature.Name)
		} else {
			l.add("unused %s: %s", feature.Kind, feature.Name)
			gaps++
		}
	}
	l.add("%d of %d builtins, methods and operators used (%d unused, %d excepted)", all-len(unused), all, gaps, len(unused)-gaps)
	return gaps
}
