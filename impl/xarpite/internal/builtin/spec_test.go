package builtin

import (
	"fmt"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
	"testing"
)

const (
	interpreterDir = "../.."
	specDir        = "../../../../spec/en"
)

var (
	headingLine = regexp.MustCompile(`^(#+) (.*)`)
	notInAnchor = regexp.MustCompile(`[^\pL\pN_ -]`)
	reference   = regexp.MustCompile(`[a-z-]+\.md#[\w-]*`)
)

// readSections returns the text of each section, its subsections included, by
// the address that GitHub gives it.
func readSections(t *testing.T) map[string]string {
	pages, err := filepath.Glob(filepath.Join(specDir, "*.md"))
	if err != nil || len(pages) == 0 {
		t.Fatalf("no pages in %s: %v", specDir, err)
	}
	sections := map[string]string{}
	for _, page := range pages {
		text, err := os.ReadFile(page)
		if err != nil {
			t.Fatal(err)
		}
		var open []string // the address at each level of heading
		uses := map[string]int{}
		fenced := false
		for line := range strings.Lines(string(text)) {
			if strings.HasPrefix(line, "```") {
				fenced = !fenced
			}
			if heading := headingLine.FindStringSubmatch(line); heading != nil && !fenced {
				anchor := strings.ReplaceAll(notInAnchor.ReplaceAllString(strings.ToLower(heading[2]), ""), " ", "-")
				address := filepath.Base(page) + "#" + anchor
				if uses[anchor] > 0 {
					address += fmt.Sprint("-", uses[anchor])
				}
				uses[anchor]++
				open = append(open[:min(len(open), len(heading[1])-1)], address)
			}
			for _, address := range open {
				sections[address] += line
			}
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
