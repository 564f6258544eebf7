package main

import (
	"path"
	"slices"
	"sync"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// advise adds to each run what to build next. pages are those that the examples came from.
func advise(report *runner.Report, pages []*spec.Page) {
	examples := spec.Examples(pages)
	sections := sync.OnceValue(func() map[string]string { return sectionsByID(pages) }) // a run with no failure never asks
	for i, run := range report.Runs {
		if run.Implementation == reference && run.Programs["xa"] == "" {
			continue // a failure on the reference is a mistake in the page
		}
		report.Runs[i].Advise(examples, func(e spec.Example) []runner.Use { return usesOf(e, sections()[e.ID]) })
	}
}

// sectionsByID returns the section of each example of the specification, in
// the form of xarpite.Feature.Section: the page and its English anchor.
func sectionsByID(pages []*spec.Page) map[string]string {
	sections := map[string]string{}
	for _, page := range pages {
		if !page.Embedded {
			continue
		}
		name := path.Base(page.File)
		english := manual{pages, "en"}.translations(name)[0]
		anchors := english.Anchors() // translations have the same headings
		for _, e := range page.Examples {
			sections[e.ID] = name + "#" + anchors[page.SectionAt(e.Line)]
		}
	}
	return sections
}

// syntaxError is the feature of a script that does not parse. Nobody can build it, so it is never advised.
const syntaxError = "syntax error"

// usesOf returns the features of an example that is in the given section.
func usesOf(e spec.Example, section string) (uses []runner.Use) {
	for _, argv := range e.Invocations("xa", "xarpite", "flc") {
		for _, f := range xarpite.Uses(argv) {
			use := runner.Use{Name: f.Name, Spelling: f.Spelling, Kind: f.Kind, Section: f.Section, IsTopic: f.Section == section}
			if f.Name != syntaxError && !slices.Contains(uses, use) {
				uses = append(uses, use)
			}
		}
	}
	return uses
}

// pagesOfReport finds the pages of a report that was read from JSON: the embedded
// ones, or else its files. They may have changed since the run. It returns nil
// unless they still hold most of the report's examples.
func pagesOfReport(report *runner.Report) []*spec.Page {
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
