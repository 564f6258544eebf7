package reports

import (
	"bufio"
	"fmt"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

func writeMarkdown(w *bufio.Writer, report *runner.Report, _ Options) error {
	pages := pagesOf(report)
	fmt.Fprint(w, "# Conformance report\n\n")
	for _, run := range report.Runs {
		fmt.Fprintf(w, "- **%s**\n", escapeMarkdown(verdict(run)))
		if run.Trouble != "" {
			fmt.Fprintf(w, "- **%s**\n", escapeMarkdown(trouble(run)))
		}
	}
	for _, note := range notes(report) {
		fmt.Fprintf(w, "- %s\n", escapeMarkdown(note))
	}
	markdownCauses(w, report)
	for _, run := range report.Runs {
		markdownAdvice(w, report, run)
	}
	markdownHeader(w, "Pages", "page", report)
	for _, page := range pages {
		markdownRow(w, page)
	}
	if details := detailsOf(report, runner.Fail, runner.Fixed, runner.Known, runner.Skip); len(details) > 0 {
		fmt.Fprint(w, "\n## Examples that are not a plain pass\n")
		for _, d := range details {
			fmt.Fprintf(w, "\n### %s: %s\n\n", d.Status, escapeMarkdown(d.heading(report)))
			if d.Rule != "" {
				fmt.Fprintf(w, "Rule: %s\n\n", markdownRule(d.Rule))
			}
			fmt.Fprintf(w, "Reason: %s\n\n%s", escapeMarkdown(d.Reason), fenced("diff", explanation(d.Result)))
		}
	}
	markdownHeader(w, "Sections", "section", report)
	for n := range walk(pages...) {
		markdownRow(w, n)
	}
	return nil
}

func markdownCauses(w *bufio.Writer, report *runner.Report) {
	findings, more := leadingCauses(report)
	if len(findings) > 0 {
		fmt.Fprint(w, "\n## Causes\n")
	}
	for _, f := range findings {
		fmt.Fprintf(w, "\n### %s\n\n", escapeMarkdown(f.count(report)+": "+f.Summary))
		if f.Rule != "" {
			fmt.Fprintf(w, "Likely rule: %s\n\n", markdownRule(f.Rule))
		}
		if f.Section != "" {
			fmt.Fprintf(w, "Section: %s\n\n", markdownCode(f.Section))
		}
		fmt.Fprintf(w, "Smallest example: %s\n\n%s", escapeMarkdown(f.First().heading(report)), fenced("diff", explanation(f.First().Result)))
	}
	if more > 0 {
		fmt.Fprintf(w, "\nAnd %s.\n", plural(more, "more cause"))
	}
}

func markdownAdvice(w *bufio.Writer, report *runner.Report, run runner.Run) {
	if len(run.Next) == 0 {
		return
	}
	fmt.Fprintf(w, "\n## %s\n", escapeMarkdown(adviceTitle(report, run)))
	if caveat := adviceCaveat(report, run); caveat != "" {
		fmt.Fprintf(w, "\n%s\n", caveat)
	}
	for i, s := range firstSteps(run) {
		title := markdownCode(s[0].Feature) + " " + escapeMarkdown(describeAdvice(s[0]))
		if len(s) > 1 {
			title = s.Outcome() + ":"
			for _, name := range s.Names() {
				title += " &ensp;" + markdownCode(name)
			}
		}
		if s[0].Section != "" {
			title += "; see " + escapeMarkdown(s[0].Section)
		}
		fmt.Fprintf(w, "\nStep %d. %s\n\n%s", i+1, title, fenced("text", "$ "+printableLines(s[0].Command)))
	}
}

// markdownCode uses a tag, since text between backquotes cannot be escaped.
func markdownCode(text string) string { return "<code>" + escapeMarkdown(text) + "</code>" }

func markdownRule(markdown string) string {
	var rule strings.Builder
	for _, part := range ruleParts(markdown) {
		if part.IsCode {
			rule.WriteString(markdownCode(part.Text))
		} else {
			rule.WriteString(escapeMarkdown(part.Text))
		}
	}
	return rule.String()
}

func fenced(label, text string) string {
	fence := "```"
	for strings.Contains(text, fence) {
		fence += fence
	}
	return fence + label + "\n" + text + "\n" + fence + "\n"
}

func markdownHeader(w *bufio.Writer, title, column string, report *runner.Report) {
	fmt.Fprintf(w, "\n## %s\n\n| %s |", title, column)
	for _, run := range report.Runs {
		fmt.Fprintf(w, " %s |", escapeMarkdown(run.Implementation))
	}
	fmt.Fprintf(w, "\n| --- |%s\n", strings.Repeat(" ---: |", len(report.Runs)))
}

func markdownRow(w *bufio.Writer, n *node) {
	title := strings.Repeat("&emsp;", n.Depth) + escapeMarkdown(n.Title)
	if n.Depth == 0 {
		title = "**" + title + "**"
	}
	if n.Disagree {
		title += " *(differ)*"
	}
	fmt.Fprintf(w, "| %s |", title)
	for _, t := range n.Totals {
		if others := exceptions(t); others != "" {
			fmt.Fprintf(w, " **%s** (%s) |", fraction(t), others)
		} else {
			fmt.Fprintf(w, " %s |", fraction(t))
		}
	}
	fmt.Fprintln(w)
}

// escapeMarkdown keeps text from becoming markup, a tag or a table's bar.
func escapeMarkdown(s string) string {
	var b strings.Builder
	for _, r := range Printable(s) {
		switch {
		case r == '<':
			b.WriteString("&lt;")
		case strings.ContainsRune("\\`*_[]|&~$#!", r):
			b.WriteString(`\` + string(r))
		default:
			b.WriteRune(r)
		}
	}
	return b.String()
}
