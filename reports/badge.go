package reports

import (
	"bufio"
	"fmt"
	"html"

	"github.com/rivo/uniseg"

	"github.com/xa-conform/xa-conform/runner"
)

// writeBadge draws a label, and after it one part for each run.
func writeBadge(w *bufio.Writer, report *runner.Report, _ Options) error {
	type part struct{ text, color string }
	const grey, green, amber, red = "#555", "#2a7d3f", "#9a6700", "#c42b2b"
	parts := []part{{"conformance", grey}}
	for _, run := range report.Runs {
		p := part{fraction(run.Totals), amber}
		if status := worst(run.Totals); status.Drift() || run.Unfinished > 0 {
			p.color = red
		} else if status == runner.Pass {
			p.color = green
		}
		if len(report.Runs) > 1 {
			p.text = Printable(run.Implementation) + " " + p.text
		}
		parts = append(parts, p)
	}
	x, shapes, title := 0, "", ""
	for _, p := range parts {
		const columnWidth, padding = 7, 12 // pixels
		width, text := columnWidth*uniseg.StringWidth(p.text)+padding, html.EscapeString(p.text)
		shapes += fmt.Sprintf(`<rect x="%d" width="%d" height="20" fill="%s"/><text x="%d" y="14">%s</text>`+"\n", x, width, p.color, x+width/2, text)
		x, title = x+width, title+" "+text
	}
	fmt.Fprintf(w, `<svg xmlns="http://www.w3.org/2000/svg" width="%d" height="20" role="img" aria-label="%s">
<g fill="#fff" font-family="Verdana,DejaVu Sans,sans-serif" font-size="11" text-anchor="middle">
%s</g>
</svg>
`, x, title[1:], shapes)
	return nil
}
