package main

import (
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/spec"
)

const coverageHelp = `Usage: xa-conform coverage [flags] [PATH...]

Lists the sections that have no example. Also lists the builtins, methods and
operators that no example uses. The examples are not run. Only scripts on a
command line are analysed, not scripts that an example writes to a file.

A section needs no example if it is "plain prose". That means one of these:

  - it has no code block, and its heading has no code;
  - it has the line <!-- xa-conform: prose -->.
`

func setupCoverage(c cli, flags *pflag.FlagSet) action {
	languages := flags.StringSlice("lang", nil, langUsage)
	strict := flags.Bool("strict", false, "exit with status 1 if a section or a feature needs an example")
	reader := declareReaderFlags(flags)
	return func(paths []string) (int, error) {
		pages, err := readPages(reader, paths, *languages)
		if err != nil {
			return 0, err
		}
		examples := spec.Examples(pages)
		if len(examples) == 0 {
			return 0, noExampleError(reader, pages, paths)
		}
		var out lineBuffer
		malformed := listMalformed(&out, examples)
		untested, prose := listUntested(&out, pages)
		unused := 0
		if isXarpite(reader) {
			unused = listUnused(&out, examples, reader.Programs())
		}
		if prose > 0 {
			out.add("%d sections of plain prose, which need no example", prose)
		}
		out.add("%d sections without an example", untested)
		hasGaps := unused+untested > 0
		return statusOf(malformed > 0 || (*strict && hasGaps)), c.print(&out)
	}
}

// listMalformed lists and counts the malformed fences. There are none without
// --keep-going, because reading the pages fails first.
func listMalformed(out *lineBuffer, examples []spec.Example) (count int) {
	for _, e := range examples {
		if e.Malformed != "" {
			out.add("%s:%d: %s", e.File, e.Line, e.Malformed)
			count++
		}
	}
	return count
}

// listUntested lists the sections with no example. It returns how many of them need
// an example, and how many are plain prose.
func listUntested(out *lineBuffer, pages []*spec.Page) (untested, prose int) {
	for _, page := range pages {
		for _, section := range page.Untested() {
			remark := ""
			if section.Prose {
				remark = " (plain prose)"
				prose++
			} else {
				untested++
			}
			out.add("%s:%d: no example in %s%s", page.File, section.Line, strings.Join(section.Path, " > "), remark)
		}
	}
	return untested, prose
}

// listUnused lists the features that no example uses, and returns their number. That
// number excludes features that need a network, because examples must run offline.
func listUnused(out *lineBuffer, examples []spec.Example, programs []string) (gaps int) {
	var invocations [][]string
	for _, e := range examples {
		if e.Skip == "" {
			invocations = append(invocations, e.Invocations(programs...)...)
		}
	}
	unused := xarpite.Unused(invocations)
	for _, feature := range unused {
		if feature.Network {
			out.add("excepted %s: %s needs a network", feature.Kind, feature.Name)
		} else {
			out.add("unused %s: %s", feature.Kind, feature.Name)
			gaps++
		}
	}
	total := len(xarpite.Features())
	used := total - len(unused)
	excepted := len(unused) - gaps
	out.add("%d of %d builtins, methods and operators used (%d unused, %d excepted)", used, total, gaps, excepted)
	return gaps
}
