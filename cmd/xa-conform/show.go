package main

import (
	"cmp"
	"fmt"
	"os"
	"path"
	"slices"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/spec"
)

const showHelp = `Usage: xa-conform show [flags] PAGE|ID|FILE:LINE|FEATURE|WORD [PATH...]

Prints a part of the specification, or of the pages in PATH, as Markdown.

  xa-conform show                 the list of pages
  xa-conform show array           a page
  xa-conform show array#literals  a section
  xa-conform show ja/array.md:40  the section that contains this line
  xa-conform show ID              the section that contains this example
  xa-conform show CHUNK           the section on a builtin, method or operator
  xa-conform show -A              the section on an option of xa
  xa-conform show surrogate       the sections that contain this text
`

func setupShow(c cli, flags *pflag.FlagSet) action {
	language := flags.String("lang", "", "prefer the language `TAG` (default: the language of your locale)")
	reader := declareReaderFlags(flags)
	return func(args []string) (int, error) {
		query, paths := "index", []string(nil)
		if len(args) > 0 {
			query, paths = args[0], args[1:]
		}
		// A query such as docs/a.md:5 names a file on disk, so no PATH is needed.
		if file := parseLocation(query).page; len(paths) == 0 && path.Ext(file) != "" && isFile(file) {
			paths = []string{file}
		}
		pages, err := readWithMalformed(reader, paths)
		if err != nil {
			return 0, err
		}
		preferred := pages // Pages in other languages can still be shown.
		if *language != "" {
			if preferred, err = filterByLanguage(pages, []string{*language}); err != nil {
				return 0, err
			}
		}
		if err := checkMalformed(reader, spec.Examples(preferred)); err != nil {
			return 0, err
		}
		m := manual{pages: pages, language: cmp.Or(*language, c.language())}
		query = strings.TrimSpace(query) // escapeFeatureArgs may have added a space.
		passages, err := m.find(query)
		if err != nil {
			return 0, err
		}
		var out lineBuffer
		if len(passages) == 0 {
			switch hits := m.search(query); len(hits) {
			case 0:
				return 0, fmt.Errorf("%q is not a page, an id or a feature, and no page contains that text; xa-conform show lists the pages", query)
			case 1:
				passages = []passage{sectionPassage(hits[0].page, hits[0].section)}
			default:
				listHits(&out, query, hits)
			}
		}
		for _, p := range passages {
			p.addTo(&out)
		}
		return succeeded, c.print(&out)
	}
}

// escapeFeatureArgs puts a space before each argument that is a feature and starts
// with "-", such as -A or ->. Otherwise pflag would parse that argument as a flag.
func escapeFeatureArgs(args []string) []string {
	args = slices.Clone(args)
	for i, arg := range args {
		// -h, --help and -- are also features of xa, but here they keep their usual meaning.
		isHelp := arg == "-h" || arg == "--help"
		endsFlags := arg == "--" && i < len(args)-1
		if strings.HasPrefix(arg, "-") && !isHelp && !endsFlags && len(sectionsOfFeature(arg)) > 0 {
			args[i] = " " + arg
		}
	}
	return args
}

func isFile(name string) bool {
	info, err := os.Stat(name)
	return err == nil && info.Mode().IsRegular()
}

// addTo adds the lines of p to out, below a comment that gives their location.
func (p passage) addTo(out *lineBuffer) {
	out.add("<!-- %s:%d -->", p.page.File, p.first)
	for _, line := range p.page.Lines()[p.first-1 : p.last] {
		// Replace tabs with spaces, because add would escape them as control characters.
		out.add("%s", strings.ReplaceAll(line, "\t", "    "))
	}
}
