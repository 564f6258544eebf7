package main

import (
	"path"
	"slices"
	"sync"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// advise says in each run what to build next. pages is what the run's examples came from.
func advise(report *runner.Report, pages []*spec.Page) {
	examples := spec.Examples(pages)
	homes := sync.OnceValue(func() map[string]string { return homesOf(pages) }) // only a failure needs them
	for i, run := range report.Runs {
		if run.Implementation == reference && run.Programs["xa"] == "" {
			continue // what fails on it is the page's to mend
		}
		report.Runs[i].Advise(examples, func(e spec.Example) []runner.Use { return usesOf(e, homes()[e.ID]) })
	}
}

// homesOf returns, by id, the section that each example of the specification
// stands in, named as a Feature names it.
func homesOf(pages []*spec.Page) map[string]string {
	homes := map[string]string{}
	for _, page := range pages {
		if !page.Embedded {
			continue
		}
		name := path.Base(page.File)
		english := library{pages, "en"}.versions(name)[0]
		anchors := english.Anchors() // translations have the same headings
		for _, e := range page.Examples {
			homes[e.ID] = name + "#" + anchors[page.SectionAt(e.Line)]
		}
	}
	return homes
}

// syntaxError is the feature of a script that does not parse. Nobody can build it, so it is never advised.
const syntaxError = "syntax error"

// usesOf returns the features of an example that stands in the section home.
func usesOf(e spec.Example, home string) (uses []runner.Use) {
	for _, argv := range e.Invocations("xa", "xarpite", "flc") {
		for _, f := range xarpite.Uses(argv) {
			use := runner.Use{Name: f.Name, Spelling: f.Spelling, Kind: f.Kind, Section: f.Section, IsTopic: f.Section == home}
			if f.Name != syntaxError && !slices.Contains(uses, use) {
				uses = append(uses, use)
			}
		}
	}
	return uses
}

// pagesOf finds the pages of a report that was read from JSON: the embedded
// ones, or else its files. They may have changed since the run. It returns nil
// unless they still hold most of the report's examples.
func pagesOf(report *runner.Report) []*spec.Page {
	results := report.Runs[0].Results
	holdsMost := func(pages []*spec.Page) bool {
		ids, held := idsOf(spec.Examples(pages)), 0
		for _, r := range results {
			if ids[r.ID] {
				held++
			}
		}
		return held*2 > len(results)
	}
	if pages, err := spec.Embedded(); err == nil && holdsMost(pages) {
		return pages
	}
	var files []string
	for _, r := range results {
		files = append(files, r.File)
	}
	if pages, err := (spec.Reader{}).Read(slices.Compact(files)...); err == nil && holdsMost(pages) {
		return pages
	}
	return nil
}
