package spec_test

import (
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/spec"
)

const enginesDir = "../reports/engines/"

func readBugsPage(t *testing.T) *spec.Page {
	pages, err := spec.Reader{}.Read(enginesDir + "bugs.md")
	if err != nil {
		t.Fatal(err)
	}
	return pages[0]
}

func TestReferenceHasNoBugOfAnEngine(t *testing.T) {
	t.Parallel()
	r, impl := reference(t, spec.Reader{})
	r.Test(t, impl, []*spec.Page{readBugsPage(t)})
}

func TestEachBugLinksToItsRule(t *testing.T) {
	t.Parallel()
	pages := parseSpecPages(t)
	link := regexp.MustCompile(`\]\(\.\./\.\./spec/(en/[\w-]+\.md)#([\w-]+)\)`)
	for _, e := range readBugsPage(t).Examples {
		matches := link.FindAllStringSubmatch(e.Rule, -1)
		if len(matches) == 0 {
			t.Errorf("bugs.md:%d: the paragraph above links to no rule", e.Line)
		}
		for _, match := range matches {
			page, anchor := pages[match[1]], match[2]
			if page == nil || !slices.Contains(page.anchors, anchor) {
				t.Errorf("bugs.md:%d: there is no section %s#%s", e.Line, match[1], anchor)
			}
		}
	}
}

// The tests have no official engine to run. They can still check that each entry
// of a baseline is a current example, and has a cause that excuses it.
func TestEngineBaselinesExplainEachEntry(t *testing.T) {
	t.Parallel()
	isExample := map[string]bool{}
	for _, e := range spec.Examples(embedded(t)) {
		isExample[e.ID] = true
	}
	isBug := map[string]bool{}
	for _, section := range readBugsPage(t).Sections {
		isBug[section.Path[len(section.Path)-1]] = true
	}
	entry := regexp.MustCompile(`(?m)^((?:en|ja)/\S+) .*$`)
	cause := regexp.MustCompile(`  # (bug|lacks|spelling): (.*)$`)
	for _, file := range []string{"native.txt", "jvm.txt", "node.txt"} {
		text, err := os.ReadFile(enginesDir + file)
		entries := entry.FindAllStringSubmatch(string(text), -1)
		if len(entries) == 0 {
			t.Fatalf("%s has no entries: %v", file, err)
		}
		for _, e := range entries {
			line, id := e[0], e[1]
			comment := cause.FindStringSubmatch(line)
			switch {
			case !isExample[id]:
				t.Errorf("%s: %s is no longer an example", file, id)
			case comment == nil:
				t.Errorf("%s: end the line of %s with a comment that starts with bug:, lacks: or spelling:", file, id)
			case comment[1] == "bug" && !isBug[strings.TrimSpace(comment[2])]:
				t.Errorf("%s: %s: bugs.md has no heading %q", file, id, comment[2])
			}
		}
	}
}
