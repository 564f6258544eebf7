package spec_test

import (
	"slices"
	"strings"
	"testing"

	"github.com/rivo/uniseg"

	"github.com/xa-conform/xa-conform/spec"
)

// The examples outside <details> are the ones that a reader sees first.
func TestUnfoldedExamplesAreEasyToRead(t *testing.T) {
	t.Parallel()
	const maxColumns = 80
	for _, page := range embedded(t) {
		for _, e := range page.Examples {
			if e.Folded {
				continue
			}
			for _, line := range linesAsWritten(e) {
				if width := uniseg.StringWidth(line); width > maxColumns {
					t.Errorf("%s:%d: a line has %d columns; move the example to the edge cases", e.File, e.Line, width)
				}
			}
			if strings.Contains(e.Command, "?= ERROR") && !isAboutErrorClass(e) {
				t.Errorf("%s:%d: show the error in words, or move the example to the edge cases", e.File, e.Line)
			}
		}
	}
}

func TestEverySectionWithExamplesShowsOne(t *testing.T) {
	t.Parallel()
	for _, page := range embedded(t) {
		for _, e := range page.Examples {
			isShownBeside := func(other spec.Example) bool { return !other.Folded && slices.Equal(other.Section, e.Section) }
			if e.Folded && !slices.ContainsFunc(page.Examples, isShownBeside) {
				t.Errorf("%s:%d: all examples of this section are folded", e.File, e.Line)
			}
			if e.Rule == "" {
				t.Errorf("%s:%d: a failure would show no rule", e.File, e.Line)
			}
		}
	}
}

// linesAsWritten returns an example's lines with their "$ " and "# ".
func linesAsWritten(e spec.Example) []string {
	lines := strings.Split("$ "+e.Command, "\n")
	for line := range strings.Lines(e.Expected) {
		lines = append(lines, "# "+strings.TrimSuffix(line, "\n"))
	}
	return lines
}

// isAboutErrorClass reports whether the rule above e explains the class ERROR.
func isAboutErrorClass(e spec.Example) bool {
	return strings.Contains(e.Rule, "`ERROR`") || strings.Contains(e.Rule, "?= ERROR")
}
