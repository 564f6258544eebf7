package reports

import (
	"fmt"
	"slices"
	"strings"

	"github.com/rivo/uniseg"

	"github.com/xa-conform/xa-conform/runner"
)

// The limits of the terminal's table.
const (
	longTable  = 100 // rows, if everything passes
	shortTable = 24  // rows otherwise, so that the failures above stay on the screen
	titleWidth = 56  // columns
)

// rows returns the rows of the table. It hides one kind of row after another
// until the table fits, and names those kinds in omitted.
func (w textWriter) rows() (rows []*node, omitted []string) {
	pages := pagesOf(w.report)
	rows = slices.Collect(walk(pages...))
	limit := longTable
	if slices.ContainsFunc(pages, func(n *node) bool { return !n.Clean() }) {
		limit = shortTable
	}
	omit := func(what string, isOmitted func(*node) bool) {
		before := len(rows)
		if before <= limit || w.Verbose {
			return
		}
		rows = slices.DeleteFunc(rows, isOmitted)
		if len(rows) < before {
			omitted = append(omitted, what)
		}
	}
	omit("the sections that pass", func(n *node) bool { return n.Depth > 0 && n.Clean() })
	if limit == longTable {
		return rows, omitted
	}
	omit("the pages that pass", (*node).Clean)
	repeated := repeatedTranslations(pages, w.Language)
	omit("translations with the same results", func(n *node) bool { return repeated[n] })
	omit("the other sections", func(n *node) bool { return n.Depth > 0 })
	if len(rows) > longTable && !w.Verbose {
		return rows[:longTable], append(omitted, plural(len(rows)-longTable, "more page"))
	}
	return rows, omitted
}

type cell struct {
	text   string
	right  bool          // aligned to the right
	status runner.Status // its colour, if it has one
}

func (w textWriter) table() {
	header := []cell{{text: "page / section"}, {text: "sections", right: true}}
	for _, run := range w.report.Runs {
		header = append(header, cell{text: truncate(Printable(run.Implementation), titleWidth/2), right: true}, cell{})
	}
	nodes, omitted := w.rows()
	rows := [][]cell{append(header, cell{})}
	for _, n := range nodes {
		rows = append(rows, cellsOf(n))
	}
	w.columns(rows)
	if len(omitted) > 0 {
		fmt.Fprintf(w, "(--verbose also lists %s)\n", strings.Join(omitted, ", "))
	}
}

func cellsOf(n *node) []cell {
	row := []cell{{text: Printable(n.Title)}, {right: true}}
	if n.Depth == 0 {
		passing, all := n.sections()
		row[1].text = fmt.Sprintf("%d/%d", passing, all)
	} else {
		row[0].text = truncate(strings.Repeat("  ", n.Depth)+row[0].text, titleWidth)
	}
	for _, t := range n.Totals {
		row = append(row, cell{fraction(t), true, worst(t)}, cell{exceptions(t), false, worst(t)})
	}
	if n.Disagree {
		return append(row, cell{text: "differ"})
	}
	return append(row, cell{})
}

// columns writes aligned rows. text/tabwriter would not do: it counts a Japanese character as one column, not two.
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
		width -= g.Width()
		if width < len("...") {
			break
		}
		_, end = g.Positions()
	}
	return s[:end] + "..."
}
