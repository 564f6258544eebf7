package reports

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/xa-conform/xa-conform/runner"
)

const (
	indent = "    "
	// The size of the screen where there is no terminal, as in a log.
	defaultWidth, defaultHeight = 80, 60
	// The limits of a wrapped line.
	minWidth, maxWidth = 26, 100

	maxRuleLines = 5
	maxSkipLines = 10
)

type textWriter struct {
	*bufio.Writer
	Options
	report *runner.Report
}

// writeText puts the advice and the summary last, since a terminal shows the end of long output.
func writeText(out *bufio.Writer, report *runner.Report, options Options) error {
	w := textWriter{out, options, report}
	w.causes()
	w.skips()
	w.table()
	fmt.Fprintln(w)
	for _, run := range report.Runs {
		w.advice(run)
	}
	for _, note := range notes(report) {
		fmt.Fprintln(w, Printable(note))
	}
	for _, run := range report.Runs {
		if run.Trouble != "" {
			fmt.Fprintln(w, w.paint(runner.Fail, Printable(trouble(run))))
		}
		fmt.Fprintln(w, w.paint(worst(run.Totals), Printable(verdict(run))))
	}
	return nil
}

func (w textWriter) paint(status runner.Status, text string) string {
	if !w.Color || text == "" {
		return text
	}
	const red, green, yellow = 31, 32, 33
	color := yellow
	if status == runner.Pass {
		color = green
	} else if status.Drift() {
		color = red
	}
	return fmt.Sprintf("\x1b[%dm%s\x1b[0m", color, text)
}

// width returns how many columns a line of prose may take.
func (w textWriter) width() int { return max(minWidth, min(cmp.Or(w.Width, defaultWidth), maxWidth)) }

// skips lists the skipped examples. If there are many, it lists only the first for each reason.
func (w textWriter) skips() {
	type reasonKey struct {
		run    int
		reason string
	}
	skips := foldTranslations(detailsOf(w.report, runner.Skip), w.Language)
	counts := map[reasonKey]int{}
	for _, d := range skips {
		counts[reasonKey{d.Run, d.Reason}] += 1 + len(d.translations)
	}
	for _, d := range skips {
		where, key := d.heading(w.report)+d.also(), reasonKey{d.Run, d.Reason}
		if len(skips) > maxSkipLines && !w.Verbose && counts[key] != 1 {
			if counts[key] == 0 {
				continue
			}
			where = fmt.Sprintf("%s and %d more", d.heading(w.report), counts[key]-1)
			delete(counts, key)
		}
		fmt.Fprintf(w, "%s %s: %s\n", w.paint(runner.Skip, "SKIP"), Printable(where), Printable(d.Reason))
	}
	if len(skips) > 0 {
		fmt.Fprintln(w)
	}
}

func (w textWriter) advice(run runner.Run) {
	steps := stepsOf(run)
	if !w.Verbose {
		steps = firstSteps(run)
	}
	if len(steps) == 0 {
		return
	}
	fmt.Fprintln(w, Printable(adviceTitle(w.report, run))+":")
	for i, s := range steps {
		first := s[0]
		if len(s) == 1 {
			fmt.Fprintf(w, "%2d. %s %s\n", i+1, w.paint(runner.Known, Printable(first.Feature)), Printable(describeAdvice(first)))
		} else {
			fmt.Fprintf(w, "%2d. %s:\n", i+1, s.Outcome())
			for _, line := range joinWrapped(s.Names(), w.width()-len(indent)) {
				fmt.Fprintln(w, indent+w.paint(runner.Known, Printable(line)))
			}
			fmt.Fprintf(w, "%sTo start with %s:\n", indent, Printable(s.Names()[0]))
		}
		fmt.Fprint(w, indented(strings.Split("$ "+printableLines(first.Command), "\n")), ruleLink(first.Section))
	}
	if caveat := adviceCaveat(w.report, run); caveat != "" {
		fmt.Fprintln(w, caveat)
	}
	fmt.Fprintln(w)
}

// joinWrapped sets names in lines, with wide gaps since a name may hold spaces and commas.
func joinWrapped(names []string, width int) (lines []string) {
	const gap = "    "
	for _, name := range names {
		if last := len(lines) - 1; last >= 0 && uniseg.StringWidth(lines[last]+gap+name) <= width {
			lines[last] += gap + name
		} else {
			lines = append(lines, name)
		}
	}
	return lines
}
