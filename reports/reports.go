// Package reports renders a runner.Report as text, Markdown, JSON, JUnit, HTML,
// GitHub annotations or a badge, and a manual with its results as a web site.
// The same results always give the same bytes.
//
// Each format has a file, and a row in the table of formats in this file. They
// share three views of a report: its failures by cause (causes.go), its pages
// and sections as a tree (tree.go), and its summary in sentences (summary.go).
//
// Commands and outputs are untrusted text. Every format but JSON passes them
// through [Printable] or one of its variants in diff.go.
package reports

import (
	"bufio"
	"bytes"
	"encoding/json"
	"fmt"
	"io"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// Options adjusts the text format.
type Options struct {
	Color   bool
	Verbose bool // show every failure and section, and explain known failures too
	// Language, such as "ja", chooses which translation of a failing example is shown.
	Language string
	// Width and Height are the size of the terminal, or 0 if there is none.
	Width, Height int
}

type format struct {
	name   string
	file   string // the file that WriteFiles writes, or "" for none
	render func(*bufio.Writer, *runner.Report, Options) error
}

func formats() []format {
	return []format{
		{"text", "", writeText},
		{"markdown", "report.md", writeMarkdown},
		{"json", "report.json", writeJSON},
		{"junit", "junit.xml", writeJUnit},
		{"html", "report.html", writeHTML},
		{"github", "", writeAnnotations},
		{"badge", "badge.svg", writeBadge},
		{"junit-strict", "", writeStrictJUnit},
	}
}

// Formats lists the names that Write accepts.
func Formats() (names []string) {
	for _, f := range formats() {
		names = append(names, f.name)
	}
	return names
}

// Write renders a report in one of the Formats.
func Write(w io.Writer, format string, report *runner.Report, options Options) error {
	i := slices.Index(Formats(), format)
	if i < 0 {
		return fmt.Errorf("unknown format %q; there are %s", format, strings.Join(Formats(), ", "))
	}
	buffered := bufio.NewWriter(w)
	if err := formats()[i].render(buffered, report, options); err != nil {
		return err
	}
	return buffered.Flush()
}

// WriteFiles writes report.md, report.json, junit.xml, report.html and badge.svg
// into dir, which it makes if need be.
func WriteFiles(dir string, report *runner.Report) error {
	if err := os.MkdirAll(dir, 0o777); err != nil {
		return err
	}
	for _, f := range formats() {
		if f.file == "" {
			continue
		}
		var content bytes.Buffer
		if err := Write(&content, f.name, report, Options{}); err != nil {
			return err
		}
		if err := spec.WriteFile(filepath.Join(dir, f.file), content.Bytes()); err != nil {
			return err
		}
	}
	return nil
}

// writeJSON gives each result a line, so that a stored report diffs well.
func writeJSON(w *bufio.Writer, report *runner.Report, _ Options) error {
	var compact bytes.Buffer
	encoder := json.NewEncoder(&compact)
	encoder.SetEscapeHTML(false)
	if err := encoder.Encode(report); err != nil {
		return err
	}
	// encoding/json can only indent every field. Replacing text is safe here,
	// since a quote inside a JSON string is always escaped.
	_, err := strings.NewReplacer(`{"id":`, "\n"+`{"id":`, `{"implementation":`, "\n"+`{"implementation":`).WriteString(w, compact.String())
	return err
}
