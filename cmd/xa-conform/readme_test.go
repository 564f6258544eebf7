package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// samplePage matches a fence in which a README shows a sample Markdown page.
var samplePage = regexp.MustCompile("(?s)````markdown\n(.*?)````")

// TestREADMEs runs the console fences of every README, and the sample pages in them.
// It does not run sh fences, which are for commands that need Go, Java, Docker or the
// user's own program.
func TestREADMEs(t *testing.T) {
	files, _ := filepath.Glob("../../*/README.md")
	pages, err := spec.Reader{Dialect: "console"}.Read(append(files, "../../README.md")...)
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range pages {
		page.Ignored = nil // The sample pages are ignored fences here, but they are added to pages below.
		for _, sample := range samplePage.FindAllStringSubmatch(strings.Join(page.Lines(), "\n"), -1) {
			reader := spec.Reader{}
			if strings.Contains(sample[1], "```console") {
				reader.Dialect = "console"
			}
			shown, err := reader.Parse(page.File, []byte(sample[1]))
			if err != nil {
				t.Fatal(err)
			}
			pages = append(pages, shown)
		}
	}
	// An example runs xa-conform, whose --bin may be a script that calls xa.
	// So xa must be in PATH.
	self, _ := exec.LookPath("xa-conform")
	bin := t.TempDir()
	if err := os.Symlink(self, filepath.Join(bin, "xa")); err != nil {
		t.Fatal(err)
	}
	r := runner.Runner{Env: []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}}
	r.Test(t, runner.Implementation{Programs: map[string]string{"xa-conform": self}}, pages)
}
