package builtin

import (
	"fmt"
	"io/fs"
	"os"
	"path"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"

	specification "github.com/xa-conform/xa-conform/spec"
)

const interpreterDir = "../.."

var reference = regexp.MustCompile(`[a-z-]+\.md#[\w-]*`)

// readSections returns the text of each English section, its subsections
// included, by its address.
func readSections(t *testing.T) map[string]string {
	pages, err := specification.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	sections := map[string]string{}
	for _, page := range pages {
		if page.Language != "en" {
			continue
		}
		lines := page.Lines()
		for i, anchor := range page.Anchors() {
			section, end := page.Sections[i], len(lines)
			for _, later := range page.Sections[i+1:] {
				if len(later.Path) <= len(section.Path) {
					end = later.Line - 1
					break
				}
			}
			sections[path.Base(page.File)+"#"+anchor] = strings.Join(lines[section.Line-1:end], "\n")
		}
	}
	return sections
}

func TestEachBuiltinIsInItsSection(t *testing.T) {
	sections := readSections(t)
	for _, entry := range slices.Concat(EntriesIn(4), EntriesIn(5)) {
		text, exists := sections[entry.Section]
		named := regexp.MustCompile(`\b` + regexp.QuoteMeta(entry.Member) + `\b`)
		switch {
		case !exists:
			t.Errorf("%s: there is no section %q", entry.Name, entry.Section)
		case entry.Kind != Hook && !named.MatchString(text):
			t.Errorf("%s: %s does not mention it", entry.Name, entry.Section)
		}
	}
}

func TestCommentsCiteSectionsThatExist(t *testing.T) {
	sections := readSections(t)
	err := filepath.WalkDir(interpreterDir, func(file string, _ fs.DirEntry, err error) error {
		if err != nil || filepath.Ext(file) != ".go" || strings.HasSuffix(file, "_test.go") {
			return err
		}
		code, err := os.ReadFile(file)
		for _, address := range reference.FindAllString(string(code), -1) {
			if _, exists := sections[address]; !exists && !strings.HasPrefix(address, "page.md#") {
				t.Errorf("%s: there is no section %q", file, address)
			}
		}
		return err
	})
	if err != nil {
		t.Fatal(err)
	}
}

func TestEntries(t *testing.T) {
	want := map[string]string{
		"UNIQ":        "UNIQ(stream: STREAM<VALUE>): STREAM<VALUE> 1..2 [4 5] pure",
		"JSONS":       "JSONS([indent: [indent: ]STRING | NUMBER | NULL; ]values: STREAM<VALUE>): STREAM<STRING> 1..2 [4] pure",
		"::UC":        "STRING::UC(): STRING 0..0 [4 5] pure",
		"PROMISE.new": "<T> PROMISE.new(): PROMISE<T> 0..-1 [4 5] pure",
		"MATH.PI":     "MATH.PI 0..0 [4 5] pure",
		"IN":          "IN 0..0 [4 5]",
	}
	for _, entry := range Entries() {
		firstForm, _, _ := strings.Cut(entry.Signature, "\n")
		got := fmt.Sprintf("%s %d..%d %v", firstForm, entry.MinArgs, entry.MaxArgs, entry.APIVersions)
		if entry.Pure {
			got += " pure"
		}
		if expected, listed := want[entry.Name]; listed && got != expected {
			t.Errorf("got  %s\nwant %s", got, expected)
		}
		delete(want, entry.Name)
	}
	if len(want) > 0 {
		t.Errorf("missing: %v", want)
	}
}
