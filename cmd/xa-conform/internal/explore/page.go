package explore

import (
	"fmt"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/spec"
)

// Page writes findings as ordinary examples, which have the reference's output.
// timeout is the one that a hang was judged by.
func Page[P Program](findings []*Finding[P], timeout time.Duration) string {
	var page strings.Builder
	page.WriteString("# Differences from the reference\n\n")
	if len(findings) == 0 {
		page.WriteString("None was found.\n")
		return page.String()
	}
	page.WriteString("Each section is one likely cause. Its example has the reference's output.\n")
	for _, f := range findings {
		var features []string
		for _, name := range f.Program.Features() {
			features = append(features, code(name))
		}
		fmt.Fprintf(&page, "\n## %s\n\n", strings.Join(features, ", "))
		fmt.Fprintf(&page, "The implementation %s%s.\n\n", f.Symptom, evidence(f))
		if f.Symptom == Hangs {
			fmt.Fprintf(&page, "<!-- xa-conform: timeout=%v -->\n", timeout)
		} else if f.Example.Actual.Status != 0 && spec.Normalize(f.Example.Actual.Output) == spec.Normalize(f.Example.Expected) {
			page.WriteString("<!-- xa-conform: status=0 -->\n")
		}
		page.WriteString(fence(f.Example))
	}
	return page.String()
}

// evidence leaves out a message, which may hold a temporary path or an address.
func evidence[P Program](f *Finding[P]) string {
	const maxShown = 60
	if f.Symptom != Prints && f.Symptom != SpellsNumbers && f.Symptom != Accepts {
		return ""
	}
	output := []rune(strings.ReplaceAll(strings.TrimSuffix(f.Example.Actual.Output, "\n"), "\n", "⏎"))
	switch {
	case strings.TrimSpace(string(output)) == "":
		return ": its output is blank"
	case len(output) > maxShown:
		output = append(output[:maxShown], '…')
	}
	return ": " + code(reports.Printable(string(output)))
}

func code(text string) string {
	if !strings.Contains(text, "`") {
		return "`" + text + "`"
	}
	mark := longerMark(text, "``")
	return mark + " " + text + " " + mark
}

func longerMark(text, mark string) string {
	for strings.Contains(text, mark) {
		mark += "`"
	}
	return mark
}

func fence(e Example) string {
	last := len(e.Argv) - 1
	script := "'" + strings.ReplaceAll(e.Argv[last], "'", `'\''`) + "'"
	body := "$ " + strings.Join(e.Argv[:last], " ") + " " + script + "\n"
	for line := range strings.Lines(e.Expected) {
		if line == "\n" {
			body += "#\n"
		} else {
			body += "# " + line
		}
	}
	mark := longerMark(body, "```")
	return mark + "shell\n" + body + mark + "\n"
}
