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

A section of plain prose needs no example: one with no code block and no code
in its heading, or one that has the line <!-- xa-conform: prose -->.
`

func setupCoverage(c cli, flags *pflag.FlagSet) action {
	languages := flags.StringSlice("lang", nil, "only pages in the language `TAG`, such as en")
	strict := flags.Bool("strict", false, "exit with status 1 if anything but prose is untested")
	reader := readerFlags(flags)
	return func(paths []string) (int, error) {
		pages, err := readPagesIn(reader, paths, *languages)
		if err != nil {
			return 0, err
		}
		examples := spec.Examples(pages)
		if len(examples) == 0 {
			return 0, noExampleError(reader, pages, paths)
		}
		var l listing
		malformed := listMalformed(&l, examples)
		untested, prose := listUntested(&l, pages)
		unused := 0
		if isXarpite(reader) {
			unused = listUnused(&l, examples, reader.Programs())
		}
		if prose > 0 {
			l.add("%d sections of plain prose, which need no example", prose)
		}
		l.add("%d sections without an example", untested)
		return c.print(&l, malformed > 0 || *strict && unused+untested > 0)
	}
}

// listMalformed lists the mistakes that --keep-going has let through, and counts them.
func listMalformed(l *listing, examples []spec.Example) (count int) {
	for _, e := range examples {
		if e.Malformed != "" {
			l.add("%s:%d: %s", e.File, e.Line, e.Malformed)
			count++
		}
	}
	return count
}

// listUntested lists the sections with no example. It counts those of plain prose
// apart from the others.
func listUntested(l *listing, pages []*spec.Page) (untested, prose int) {
	for _, page := range pages {
		for _, section := range page.Untested() {
			remark := ""
			if section.Prose {
				remark = " (plain prose)"
				prose++
			} else {
				untested++
			}
			l.add("%s:%d: no example in %s%s", page.File, section.Line, strings.Join(section.Path, " > "), remark)
		}
	}
	return untested, prose
}

// listUnused lists the features that no example uses. It counts them, apart from
// those that need a network.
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
