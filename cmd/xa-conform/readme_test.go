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

// sampleOfAPage finds where a README shows how to write an example.
var sampleOfAPage = regexp.MustCompile("(?s)````markdown\n(.*?)````")

// TestREADMEs runs their console fences, and the pages that they show. A command
// that needs Go, Java, Docker or the reader's own program is in an sh fence.
func TestREADMEs(t *testing.T) {
	files, _ := filepath.Glob("../../*/README.md")
	pages, err := spec.Reader{Dialect: "console"}.Read(append(files, "../../README.md")...)
	if err != nil {
		t.Fatal(err)
	}
	for _, page := range pages {
		page.Ignored = nil // the samples, which run below
		for _, sample := range sampleOfAPage.FindAllStringSubmatch(strings.Join(page.Lines(), "\n"), -1) {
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
	// The harness of an example, and its --bin, find these on PATH.
	self, _ := exec.LookPath("xa-conform")
	bin := t.TempDir()
	if err := os.Symlink(self, filepath.Join(bin, "xa")); err != nil {
		t.Fatal(err)
	}
	r := runner.Runner{Env: []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH")}}
	r.Test(t, runner.Implementation{Programs: map[string]string{"xa-conform": self}}, pages)
}
