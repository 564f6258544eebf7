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
	page.WriteString("Each section is one likely cause. The examples have the reference's output.\n")
	for _, cause := range Causes(findings) {
		var features []string
		for _, name := range cause[0].Program.Features() {
			features = append(features, code(name))
		}
		fmt.Fprintf(&page, "\n## %s\n", strings.Join(features, ", "))
		for _, f := range cause {
			fmt.Fprintf(&page, "\nThe implementation %s%s.\n\n%s%s", f.Symptom, evidence(f), options(f, timeout), fence(f.Example))
		}
	}
	return page.String()
}

// options is what a run needs in order to see the difference too.
func options[P Program](f *Finding[P], timeout time.Duration) string {
	switch actual := f.Example.Actual; {
	case f.Symptom == Hangs:
		return fmt.Sprintf("<!-- xa-conform: timeout=%v -->\n", timeout)
	case actual.Status != 0 && spec.Normalize(actual.Output) == spec.Normalize(f.Example.Expected):
		return "<!-- xa-conform: status=0 -->\n"
	}
	return ""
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
