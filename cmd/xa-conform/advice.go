package main

import (
	"path"
	"slices"
	"sync"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// advise adds "What to build next" to each run: the features that the implementation
// seems to lack. pages are the pages that the examples came from.
func advise(report *runner.Report, pages []*spec.Page) {
	examples := spec.Examples(pages)
	// The map is built lazily, because a run with no failure does not need it.
	sections := sync.OnceValue(func() map[string]string { return sectionsByID(pages) })
	for i, run := range report.Runs {
		// A report records no program path for the built-in interpreter.
		isReference := run.Implementation == reference && run.Programs["xa"] == ""
		if isReference {
			continue // The reference has every feature, so its failures are mistakes in the pages.
		}
		report.Runs[i].Advise(examples, func(e spec.Example) []runner.Use { return usesOf(e, sections()[e.ID]) })
	}
}

// sectionsByID maps the id of each example of the specification to its section.
// A section is written as in xarpite.Feature.Section: "page.md#english-anchor".
func sectionsByID(pages []*spec.Page) map[string]string {
	sections := map[string]string{}
	for _, page := range pages {
		if !page.Embedded {
			continue
		}
		name := path.Base(page.File)
		english := manual{pages: pages, language: "en"}.translations(name)[0]
		anchors := english.Anchors() // All translations have the same sections, in the same order.
		for _, e := range page.Examples {
			sections[e.ID] = name + "#" + anchors[page.SectionAt(e.Line)]
		}
	}
	return sections
}

// syntaxError is the feature name that xarpite.Uses gives to a script that does not
// parse. It is not something to implement, so the advice never names it.
const syntaxError = "syntax error"

// usesOf returns the features that e uses. section is the section that contains e.
// A feature that this section defines is marked as the topic of e.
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
