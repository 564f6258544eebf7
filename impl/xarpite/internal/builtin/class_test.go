package builtin

import (
	"io/fs"
	"os"
	"regexp"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

// The table of classes in override.md has a column for each of these kinds.
var classColumns = []Kind{Hook, Method, Static, Extension}

var (
	classRow = regexp.MustCompile("(?m)^\\| `([A-Z_]+)` \\|(.*)\\|$")
	codeSpan = regexp.MustCompile("`([^`]+)`")
)

type member struct {
	class string
	kind  Kind
}

func TestTableOfClassesIsTrue(t *testing.T) {
	want := map[member][]string{}
	for name, r := range table(4) {
		if slices.Contains(classColumns, r.kind) {
			m := member{r.class.String(), r.kind}
			want[m] = append(want[m], name)
			slices.Sort(want[m])
		}
	}
	for _, page := range []string{"en/override.md", "ja/override.md"} {
		text, err := fs.ReadFile(os.DirFS("../../../../spec"), page)
		if err != nil {
			t.Fatal(err)
		}
		got := map[member][]string{}
		for _, row := range classRow.FindAllStringSubmatch(string(text), -1) {
			for i, cell := range strings.Split(row[2], "|") {
				m := member{row[1], classColumns[i]}
				for _, name := range codeSpan.FindAllStringSubmatch(cell, -1) {
					got[m] = append(got[m], name[1])
					slices.Sort(got[m])
				}
			}
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-interpreter +page):\n%s", page, diff)
		}
	}
}
