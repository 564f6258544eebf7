package explore

import (
	"fmt"
	"os"
	"regexp"
	"slices"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/reports"
	"github.com/xa-conform/xa-conform/spec"
)

// Page returns a Markdown page with a section for each cause. The reference passes
// its examples, and the implementation fails them. The timeout is the one that each
// hang exceeded.
func Page(causes [][]*Finding, timeout time.Duration) string {
	var page strings.Builder
	page.WriteString("# Differences from the reference\n\n")
	if len(causes) == 0 {
		page.WriteString("None was found.\n")
		return page.String()
	}
	page.WriteString("Each section is one likely cause, headed by the part of the specification that it most likely breaks. ")
	page.WriteString("The examples have the reference's output.\n")
	for _, cause := range causes {
		sections := sectionsOf(cause)
		fmt.Fprintf(&page, "\n## %s\n", sections[0].Title)
		for _, f := range cause {
			writeFinding(&page, f, timeout)
		}
		writeRules(&page, sections)
	}
	return page.String()
}

// sectionsOf returns the sections of every finding, each once. A cause is only a guess,
// so a later finding may break a rule that the first does not.
func sectionsOf(cause []*Finding) (sections []*Section) {
	for _, f := range cause {
		for _, s := range f.Sections {
			if !slices.Contains(sections, s) {
				sections = append(sections, s)
			}
		}
	}
	return sections
}

func writeFinding(page *strings.Builder, f *Finding, timeout time.Duration) {
	actual := f.Example.Actual
	fmt.Fprintf(page, "\nThe implementation %s.\n\n", f.Symptom)

	// Without these xa-conform comments, the implementation might pass when the page is run.
	if f.Symptom == Hangs {
		fmt.Fprintf(page, "<!-- xa-conform: timeout=%v -->\n", timeout)
	} else if actual.Status != 0 && spec.Normalize(actual.Output) == spec.Normalize(f.Example.Expected) {
		page.WriteString("<!-- xa-conform: status=0 -->\n")
	}
	page.WriteString(fence("shell", transcript(f.Example)))

	switch {
	case f.Symptom == Hangs: // its output depends on when it was stopped
	case actual.Abnormal != "":
		writeOutput(page, fmt.Sprintf("It ends abnormally (%s), and", reports.Printable(actual.Abnormal)), actual.Output)
	case actual.Status != 0:
		writeOutput(page, fmt.Sprintf("It exits with status %d, and", actual.Status), actual.Output)
	default:
		writeOutput(page, "It", actual.Output)
	}
	if f.Example.Uncaught != "" {
		writeOutput(page, "Without the last `!?`, it", f.Example.Uncaught)
	}
}

// writeOutput writes the sentence "<subject> prints …", with an excerpt of output.
func writeOutput(page *strings.Builder, subject, output string) {
	if spec.Normalize(output) == "" {
		fmt.Fprintf(page, "\n%s prints nothing.\n", subject)
		return
	}
	fmt.Fprintf(page, "\n%s prints:\n\n%s", subject, fence("text", excerpt(output)))
}

// changesBetweenRuns matches a temporary path of the harness, a memory address, and
// the identity hash of a Java or Kotlin object.
var changesBetweenRuns = regexp.MustCompile(regexp.QuoteMeta(os.TempDir()) + `/*xa-conform-[^\s"':]*|\b0x[0-9a-f]{6,}\b|@[0-9a-f]{6,}\b`)

// excerpt returns the output of an implementation as text that is the same in every
// run. It keeps the first and last lines of a long output, since the message of a
// stack trace is at its start or its end.
func excerpt(output string) string {
	const (
		maxBytes  = 800 // a little more than any expected output
		headLines = 3
		tailLines = 2
		maxWidth  = 120
	)
	output = changesBetweenRuns.ReplaceAllString(spec.Normalize(output), "…")
	isLong := len(output) > maxBytes
	lines := strings.Split(strings.TrimSuffix(output, "\n"), "\n")
	if isLong && len(lines) > headLines+tailLines {
		lines = slices.Concat(lines[:headLines], []string{"…"}, lines[len(lines)-tailLines:])
	}
	var text strings.Builder
	for _, line := range lines {
		if runes := []rune(line); isLong && len(runes) > maxWidth {
			line = string(runes[:maxWidth]) + "…"
		}
		text.WriteString(reports.Printable(line) + "\n")
	}
	return text.String()
}

// writeRules quotes the text of each section. All but the first are collapsed in <details>.
func writeRules(page *strings.Builder, sections []*Section) {
	fmt.Fprintf(page, "\nThe rules, from `xa-conform show %s`:\n\n%s", sections[0].Link, quote(sections[0]))
	for _, s := range sections[1:] {
		fmt.Fprintf(page, "\n<details><summary>Or it breaks %s</summary>\n\n%s\n</details>\n", s.Link, quote(s))
	}
}

// quote returns the text of a section as a block quote.
func quote(s *Section) string {
	var text strings.Builder
	for line := range strings.SplitSeq(strings.Join(s.Paragraphs, "\n\n"), "\n") {
		text.WriteString(strings.TrimRight("> "+line, " ") + "\n")
	}
	return text.String()
}

// transcript returns an example as the text of a shell fence.
func transcript(e Example) string {
	last := len(e.Argv) - 1
	script := "'" + strings.ReplaceAll(e.Argv[last], "'", `'\''`) + "'"
	text := "$ " + strings.Join(e.Argv[:last], " ") + " " + script + "\n"
	for line := range strings.Lines(e.Expected) {
		if line == "\n" {
			text += "#\n"
		} else {
			text += "# " + line
		}
	}
	return text
}

// fence returns a fenced code block, with enough backticks that text cannot close it.
func fence(label, text string) string {
	ticks := "```"
	for strings.Contains(text, ticks) {
		ticks += "`"
	}
	return ticks + label + "\n" + text + ticks + "\n"
}
