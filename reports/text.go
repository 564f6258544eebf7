package reports

import (
	"bufio"
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/xa-conform/xa-conform/runner"
)

const (
	// shortTable is the most rows at which clean sections are still listed.
	shortTable = 100
	// titleWidth is where a title is cut, in columns.
	titleWidth = 56
)

type textWriter struct {
	*bufio.Writer
	Options
}

// writeText puts the summary last, where a terminal leaves the reader.
func writeText(out *bufio.Writer, report *runner.Report, options Options) error {
	w := textWriter{out, options}
	explained := []runner.Status{runner.Fail, runner.Fixed}
	if options.Verbose {
		explained = append(explained, runner.Known)
	}
	for _, d := range detailsOf(report, explained...) {
		w.detail(d, report)
	}
	skips := detailsOf(report, runner.Skip)
	for _, d := range skips {
		fmt.Fprintf(w, "%s %s: %s\n", w.paint(d.Status, "SKIP"), Printable(d.heading(report)), Printable(d.Reason))
	}
	if len(skips) > 0 {
		fmt.Fprintln(w)
	}
	w.table(report)
	fmt.Fprintln(w)
	for _, note := range notes(report) {
		fmt.Fprintln(w, Printable(note))
	}
	for _, run := range report.Runs {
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

func (w textWriter) detail(d detail, report *runner.Report) {
	const indent = "    "
	fmt.Fprintf(w, "%s %s\n", w.paint(d.Status, strings.ToUpper(string(d.Status))), Printable(d.heading(report)))
	fmt.Fprintf(w, "%s$ %s\n", indent, strings.ReplaceAll(printableLines(d.Command), "\n", "\n"+indent))
	lines, legend := diffLines(d.Result), ""
	if len(lines) > 0 {
		legend = "; - expected, + actual"
	}
	fmt.Fprintf(w, "%s%s%s\n", indent, Printable(d.Reason), legend)
	for _, line := range lines {
		switch line[0] {
		case '-':
			line = w.paint(runner.Pass, line)
		case '+':
			line = w.paint(runner.Fail, line)
		}
		fmt.Fprintln(w, indent+line)
	}
	if d.Rerun != "" {
		fmt.Fprintf(w, "%srerun: %s\n", indent, Printable(d.Rerun))
	}
	fmt.Fprintln(w)
}

type cell struct {
	text   string
	right  bool
	status runner.Status // its colour, if it has one
}

func (w textWriter) table(report *runner.Report) {
	nodes := slices.Collect(walk(pagesOf(report)...))
	all := len(nodes)
	if all > shortTable && !w.Verbose {
		nodes = slices.DeleteFunc(nodes, func(n *node) bool { return n.Depth > 0 && n.Clean() })
	}
	header := []cell{{text: "page / section"}, {text: "sections", right: true}}
	for _, run := range report.Runs {
		header = append(header, cell{text: Printable(run.Implementation), right: true}, cell{})
	}
	rows := [][]cell{append(header, cell{})}
	for _, n := range nodes {
		row := []cell{{text: Printable(n.Title)}, {right: true}}
		if n.Depth == 0 {
			clean, all := n.sections()
			row[1].text = fmt.Sprintf("%d/%d", clean, all)
		} else {
			row[0].text = truncate(strings.Repeat("  ", n.Depth)+row[0].text, titleWidth)
		}
		for _, t := range n.Totals {
			row = append(row, cell{fraction(t), true, worst(t)}, cell{exceptions(t), false, worst(t)})
		}
		if row = append(row, cell{}); n.Disagree {
			row[len(row)-1].text = "differ"
		}
		rows = append(rows, row)
	}
	w.columns(rows)
	if len(nodes) < all {
		fmt.Fprintln(w, "(--verbose also lists the sections that pass)")
	}
}

// columns aligns by the width on screen, in which Japanese counts double.
func (w textWriter) columns(rows [][]cell) {
	widths := make([]int, len(rows[0]))
	for _, row := range rows {
		for i, c := range row {
			widths[i] = max(widths[i], uniseg.StringWidth(c.text))
		}
	}
	for _, row := range rows {
		line := ""
		for i, c := range row {
			padding, text := strings.Repeat(" ", widths[i]-uniseg.StringWidth(c.text)), c.text
			if c.status != "" {
				text = w.paint(c.status, text)
			}
			if c.right {
				line += padding + text + "  "
			} else if widths[i] > 0 {
				line += text + padding + "  "
			}
		}
		fmt.Fprintln(w, strings.TrimRight(line, " "))
	}
}

func truncate(s string, width int) string {
	if uniseg.StringWidth(s) <= width {
		return s
	}
	end := 0
	for g := uniseg.NewGraphemes(s); g.Next(); {
		if width -= g.Width(); width < len("...") {
			break
		}
		_, end = g.Positions()
	}
	return s[:end] + "..."
}
