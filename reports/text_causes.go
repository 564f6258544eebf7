package reports

import (
	"cmp"
	"fmt"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

// causes writes the failures, grouped by cause.
//
// If they do not all fit on a screen, it writes one example for each cause. If
// those do not fit either, it shortens the later causes to three lines or one, so that
// the screen shows as many different causes as it can.
func (w textWriter) causes() {
	statuses := []runner.Status{runner.Fail, runner.Fixed}
	if w.Verbose {
		statuses = append(statuses, runner.Known)
	}
	findings, room := findingsOf(w.report, w.Language, statuses...), cmp.Or(w.Height, defaultHeight)
	if len(findings) == 0 {
		return
	}
	if all, fits := w.everyFailure(findings, room); fits {
		fmt.Fprint(w, all)
		return
	}
	const footerHeight, maxShown = 3, 15
	blocks := []string{w.oneExample(findings[0])}
	room -= height(blocks[0]) + footerHeight
	for _, f := range findings[1:min(len(findings), maxShown)] {
		if room <= 0 {
			break
		}
		blocks, room = append(blocks, w.oneLine(f)), room-1
	}
	for _, longer := range []func(finding) string{w.brief, w.oneExample} {
		for i := 1; i < len(blocks); i++ {
			block := longer(findings[i])
			if room -= height(block) - height(blocks[i]); room < 0 {
				break
			}
			blocks[i] = block
		}
	}
	fmt.Fprint(w, strings.TrimRight(strings.Join(blocks, ""), "\n"), "\n\n")
	hidden := 0
	for _, f := range findings[len(blocks):] {
		hidden += len(f.Members)
	}
	if hidden > 0 {
		fmt.Fprintf(w, "... and %d more. ", hidden)
	}
	fmt.Fprint(w, "--verbose shows all, --run PAGE those of one page, and --out DIR writes them as HTML.\n\n")
}

func height(text string) int { return strings.Count(text, "\n") }

// everyFailure returns each failure in full, below its cause, and whether that is short enough to show.
func (w textWriter) everyFailure(findings []finding, room int) (text string, fits bool) {
	var b strings.Builder
	for i, f := range findings {
		if f.IsGroup() {
			b.WriteString(w.causeHeading(f) + ruleLink(f.Section) + "\n")
		} else if i > 0 && findings[i-1].IsGroup() {
			b.WriteString("The rest share no cause.\n\n")
		}
		for j, d := range f.Members {
			block := w.explain(d, w.rule(d.Rule))
			if room -= height(block); room < 0 && !w.Verbose && (i > 0 || j > 0) {
				return "", false
			}
			b.WriteString(block)
		}
	}
	return b.String(), true
}

// oneExample returns a cause with its rule and its smallest example.
func (w textWriter) oneExample(f finding) string {
	if !f.IsGroup() {
		return w.explain(f.First(), w.rule(f.First().Rule))
	}
	return w.causeHeading(f) + indented(w.rule(f.Rule)) + ruleLink(f.Section) + w.explain(f.First(), nil)
}

// oneLine returns a cause in one line.
func (w textWriter) oneLine(f finding) string {
	if f.IsGroup() {
		return w.causeHeading(f)
	}
	first := f.First()
	place := first.Place()
	if len(w.report.Runs) > 1 {
		place += " [" + w.report.Runs[first.Run].Implementation + "]"
	}
	return w.paint(first.Status, strings.ToUpper(string(first.Status))) + " " + Printable(place+": "+f.Summary) + "\n"
}

// brief returns a cause in three lines, and its hint.
func (w textWriter) brief(f finding) string {
	first := f.First()
	command := indent + truncate("$ "+Printable(strings.Join(strings.Fields(first.Command), " ")), w.width()-len(indent)) + "\n"
	text := w.resultHeading(first) + command + indent + Printable(f.Summary) + "\n"
	if f.IsGroup() {
		text = w.causeHeading(f) + command + ruleLink(f.Section)
	}
	if first.Hint != "" {
		text += indent + "hint: " + Printable(first.Hint) + "\n"
	}
	return text
}

func (w textWriter) causeHeading(f finding) string {
	return w.paint(f.First().Status, "CAUSE") + Printable(" of "+f.count(w.report)+": "+f.Summary) + "\n"
}

func (w textWriter) resultHeading(d foldedDetail) string {
	return w.paint(d.Status, strings.ToUpper(string(d.Status))) + " " + Printable(d.heading(w.report)+d.also()) + "\n"
}

// ruleLink returns a line with the command that prints a section, or "" if there is no section.
func ruleLink(section string) string {
	if section == "" {
		return ""
	}
	return indent + "rule: " + showCommand(section) + "\n"
}

func showCommand(section string) string {
	return "xa-conform show '" + strings.ReplaceAll(Printable(section), "'", `'\''`) + "'"
}

func indented(lines []string) string {
	var b strings.Builder
	for _, line := range lines {
		b.WriteString(indent + line + "\n")
	}
	return b.String()
}

// explain returns a result in full, below the lines of its rule.
func (w textWriter) explain(d foldedDetail, rule []string) string {
	lines := append(rule, strings.Split("$ "+printableLines(d.Command), "\n")...)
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
	return w.resultHeading(d) + indented(append(lines, followUps(d.Result)...)) + "\n"
}

// rule returns a rule as quoted lines that fit the screen.
func (w textWriter) rule(markdown string) []string {
	const quote = "| "
	lines := wrap(Printable(plainRule(markdown)), w.width()-len(indent+quote))
	if len(lines) > maxRuleLines+1 && !w.Verbose {
		lines = append(lines[:maxRuleLines], "...")
	}
	for i := range lines {
		lines[i] = quote + lines[i]
	}
	return lines
}
