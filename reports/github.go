package reports

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

// GitHub's limits on a step's output.
const (
	maxAnnotations = 10   // of each level
	maxAnnotation  = 4096 // characters
	maxJobSummary  = 1 << 20
)

type annotation struct{ properties, message string }

// runAnnotation returns an annotation that belongs to no file.
func runAnnotation(message string) annotation {
	return annotation{"title=xa-conform", Printable(message)}
}

// writeAnnotations prints only workflow commands, so that no line of a page or
// of a program's output can pose as one. What matters most comes first, in each
// level and in each message, since GitHub drops the rest.
func writeAnnotations(w *bufio.Writer, report *runner.Report, _ Options) error {
	var failures, skips, notices []annotation
	var verdicts []string
	for _, run := range report.Runs {
		verdicts = append(verdicts, verdict(run))
		if run.Trouble != "" {
			failures = append(failures, runAnnotation(trouble(run)))
		}
	}
	// One example of each cause comes before any second example of a cause.
	annotated := map[*runner.Result]bool{}
	for _, f := range findingsOf(report, "", runner.Fail, runner.Fixed) {
		a := annotationOf(f.First().detail, report)
		if f.IsGroup() {
			a.message = Printable("Cause of "+f.count(report)+": "+f.Summary) + "\n" + strings.TrimLeft(ruleLink(f.Section), " ") + a.message
		}
		failures, annotated[f.First().Result] = append(failures, a), true
	}
	for _, d := range detailsOf(report, runner.Fail, runner.Fixed) {
		if !annotated[d.Result] {
			failures = append(failures, annotationOf(d, report))
		}
	}
	for _, d := range detailsOf(report, runner.Skip) {
		skips = append(skips, annotationOf(d, report))
	}
	if len(verdicts) > maxAnnotations {
		verdicts = []string{strings.Join(verdicts, "; ")}
	}
	for _, line := range append(verdicts, notes(report)...) {
		notices = append(notices, runAnnotation(line))
	}
	writeLevel(w, "error", failures)
	writeLevel(w, "warning", skips)
	writeLevel(w, "notice", notices)
	return nil
}

func annotationOf(d detail, report *runner.Report) annotation {
	const maxTitle, maxReason = 255, 500
	escape := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C").Replace
	title := fmt.Sprintf("%s on %s: %s", d.Status, report.Runs[d.Run].Implementation, sectionOf(d.Result))
	lines := slices.Concat(
		[]string{shorten(Printable(d.Reason), maxReason)},
		followUps(d.Result),
		[]string{shorten("$ "+printableLines(d.Command), maxAnnotation/4)},
		diffLines(d.Result))
	return annotation{
		fmt.Sprintf("file=%s,line=%d,title=%s", escape(Printable(d.File)), d.Line, escape(shorten(Printable(title), maxTitle))),
		strings.Join(lines, "\n"),
	}
}

func writeLevel(w *bufio.Writer, level string, annotations []annotation) {
	escape := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A").Replace
	for _, a := range annotations {
		fmt.Fprintf(w, "::%s %s::%s\n", level, a.properties, escape(shorten(a.message, maxAnnotation)))
	}
}

// shorten cuts text to size bytes, and so to at most size characters.
func shorten(text string, size int) string {
	const mark = "[...]"
	if len(text) <= size {
		return text
	}
	return strings.ToValidUTF8(text[:size-len(mark)], "") + mark
}

// AppendJobSummary adds the Markdown report to the file that GitHub Actions
// names in GITHUB_STEP_SUMMARY, cut so that the whole file is of a size that it accepts.
func AppendJobSummary(file string, report *runner.Report) error {
	var summary bytes.Buffer
	if err := Write(&summary, "markdown", report, Options{}); err != nil {
		return err
	}
	f, err := os.OpenFile(file, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	info, err := f.Stat()
	if err == nil {
		_, err = f.WriteString(fitSummary(summary.String(), maxJobSummary-int(info.Size())))
	}
	return errors.Join(err, f.Close())
}

// fitSummary cuts a summary that is longer than room. It then leaves a tenth of
// the room free, for the verdicts of later runs in the same step.
func fitSummary(summary string, room int) string {
	const rest = "\nThe rest is too long for a job summary.\n"
	if room < maxJobSummary { // the file is not empty, and may end in a table that our heading would join
		summary = "\n" + summary
	}
	if len(summary) <= room {
		return summary
	}
	kept := summary[:max(0, room-room/10-len(rest))]
	// Cut at a heading, which is never inside a diff, or else among the verdicts.
	end := strings.LastIndex(kept, "\n\n##")
	if end < 0 {
		end = strings.LastIndex(kept, "\n")
	}
	if end < 0 {
		return ""
	}
	return kept[:end+1] + rest
}
