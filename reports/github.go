package reports

import (
	"bufio"
	"bytes"
	"errors"
	"fmt"
	"os"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

// writeAnnotations prints only workflow commands, so that no line of a page or
// of a program's output can pose as one.
func writeAnnotations(w *bufio.Writer, report *runner.Report, _ Options) error {
	message := strings.NewReplacer("%", "%25", "\r", "%0D", "\n", "%0A")
	property := strings.NewReplacer("%", "%25", ":", "%3A", ",", "%2C")
	for _, d := range detailsOf(report, runner.Fail, runner.Fixed, runner.Skip) {
		level := "error"
		if d.Status == runner.Skip {
			level = "warning"
		}
		title := fmt.Sprintf("%s on %s: %s", d.Status, report.Runs[d.Run].Implementation, sectionOf(d.Result))
		fmt.Fprintf(w, "::%s file=%s,line=%d,title=%s::%s\n", level, property.Replace(Printable(d.File)), d.Line,
			property.Replace(Printable(title)), message.Replace(Printable(d.Reason)+"\n"+explanation(d.Result)))
	}
	lines := notes(report)
	for _, run := range report.Runs {
		lines = append(lines, verdict(run))
	}
	for _, line := range lines {
		fmt.Fprintf(w, "::notice title=xa-conform::%s\n", message.Replace(Printable(line)))
	}
	return nil
}

// AppendJobSummary adds the Markdown report to the file that GitHub Actions
// names in GITHUB_STEP_SUMMARY, cut to the size that it accepts.
func AppendJobSummary(file string, report *runner.Report) error {
	const maxSummary = 900 << 10
	var b bytes.Buffer
	if err := Write(&b, "markdown", report, Options{}); err != nil {
		return err
	}
	summary := b.Bytes()
	if len(summary) > maxSummary {
		// Cut at a heading, which is never inside a diff.
		summary = append(summary[:bytes.LastIndex(summary[:maxSummary], []byte("\n\n##"))+1], "\nThe rest is too long for a job summary.\n"...)
	}
	f, err := os.OpenFile(file, os.O_WRONLY|os.O_CREATE|os.O_APPEND, 0o666)
	if err != nil {
		return err
	}
	_, err = f.Write(summary)
	return errors.Join(err, f.Close())
}
