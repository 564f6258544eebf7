package reports

import (
	"bufio"
	"cmp"
	"fmt"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

const (
	indent = "    "
	// defaultHeight is a screenful where there is no screen, as in a log.
	defaultHeight = 60
	maxRuleLines  = 5
	maxSkipLines  = 10
	maxAdvice     = 5
)

type textWriter struct {
	*bufio.Writer
	Options
	report *runner.Report
}

// writeText puts the advice and the summary last, where a terminal leaves the reader.
func writeText(out *bufio.Writer, report *runner.Report, options Options) error {
	w := textWriter{out, options, report}
	w.details()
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

// details explains the first failure, and as many more as fit on a screen.
func (w textWriter) details() {
	explained := []runner.Status{runner.Fail, runner.Fixed}
	if w.Verbose {
		explained = append(explained, runner.Known)
	}
	room := cmp.Or(w.Height, defaultHeight)
	failures := foldTranslations(detailsOf(w.report, explained...), w.Language)
	for i, failure := range failures {
		text := w.explain(failure)
		room -= strings.Count(text, "\n")
		if room < 0 && i > 0 && !w.Verbose {
			fmt.Fprintf(w, "... and %d more. --verbose shows all, --run PAGE those of one page, and --out DIR writes them as HTML.\n\n", len(failures)-i)
			return
		}
		fmt.Fprint(w, text)
	}
}

func (w textWriter) explain(d foldedDetail) string {
	var lines []string
	lines = append(lines, w.rule(d.Rule)...)
	lines = append(lines, strings.Split("$ "+printableLines(d.Command), "\n")...)
	diff, legend := diffLines(d.Result), ""
	if len(diff) > 0 {
		legend = "; - expected, + actual"
	}
	lines = append(lines, Printable(d.Reason)+legend)
	for _, line := range diff {
		switch line[0] {
		case '-':
			line = w.paint(runner.Pass, line)
		case '+':
			line = w.paint(runner.Fail, line)
		}
		lines = append(lines, line)
	}
	lines = append(lines, followUps(d.Result)...)
	heading := w.paint(d.Status, strings.ToUpper(string(d.Status))) + " " + Printable(d.heading(w.report)+d.also())
	return heading + "\n" + indent + strings.Join(lines, "\n"+indent) + "\n\n"
}

func (w textWriter) rule(markdown string) []string {
	const mark, maxWidth = "| ", 100
	width := max(20, min(cmp.Or(w.Width, 80), maxWidth)-len(indent+mark))
	lines := wrap(Printable(plainRule(markdown)), width)
	if len(lines) > maxRuleLines+1 && !w.Verbose {
		lines = append(lines[:maxRuleLines], "...")
	}
	for i := range lines {
		lines[i] = mark + lines[i]
	}
	return lines
}

// skips lists each skip, or where they are many the first for each reason.
func (w textWriter) skips() {
	type cause struct {
		run    int
		reason string
	}
	skips := foldTranslations(detailsOf(w.report, runner.Skip), w.Language)
	counts := map[cause]int{}
	for _, d := range skips {
		counts[cause{d.Run, d.Reason}] += 1 + len(d.translations)
	}
	for _, d := range skips {
		where, own := d.heading(w.report)+d.also(), cause{d.Run, d.Reason}
		if len(skips) > maxSkipLines && !w.Verbose && counts[own] != 1 {
			if counts[own] == 0 {
				continue
			}
			where = fmt.Sprintf("%s and %d more", d.heading(w.report), counts[own]-1)
			delete(counts, own)
		}
		fmt.Fprintf(w, "%s %s: %s\n", w.paint(runner.Skip, "SKIP"), Printable(where), Printable(d.Reason))
	}
	if len(skips) > 0 {
		fmt.Fprintln(w)
	}
}

func (w textWriter) advice(run runner.Run) {
	shown := run.Next
	if !w.Verbose {
		shown = firstAdvice(run)
	}
	if len(shown) == 0 {
		return
	}
	fmt.Fprintln(w, Printable(adviceTitle(w.report, run))+":")
	for i, advice := range shown {
		fmt.Fprintf(w, "%2d. %s %s\n", i+1, w.paint(runner.Known, Printable(advice.Feature)), Printable(describeAdvice(advice)))
		fmt.Fprintf(w, "%s$ %s\n", indent, strings.ReplaceAll(printableLines(advice.Command), "\n", "\n"+indent))
		if advice.Section != "" {
			fmt.Fprintf(w, "%srule: xa-conform show '%s'\n", indent, Printable(advice.Section))
		}
	}
	fmt.Fprintln(w)
}
