package reports

import (
	"bufio"
	_ "embed"
	"html/template"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/runner"
)

var (
	//go:embed html/page.tmpl
	pageTemplate string
	//go:embed html/style.css
	pageStyle string
	//go:embed html/filter.js
	pageScript string
)

func writeHTML(w *bufio.Writer, report *runner.Report, _ Options) error {
	pages := pagesOf(report)
	var languages []string
	for _, page := range pages {
		if page.Language != "" && !slices.Contains(languages, page.Language) {
			languages = append(languages, page.Language)
		}
	}
	t, err := template.New("page").Funcs(template.FuncMap{
		"printable": Printable, "lines": printableLines, "diff": diffLines, "statuses": runner.Statuses,
		"fraction": fraction, "exceptions": exceptions, "worst": worst, "hasPass": hasPass,
		"implementation": func(run int) string { return Printable(report.Runs[run].Implementation) },
		"change": func(line string) string {
			return map[byte]string{'-': "expected", '+': "actual"}[line[0]]
		},
	}).Parse(strings.NewReplacer("/*style*/", pageStyle, "/*script*/", pageScript).Replace(pageTemplate))
	if err != nil {
		return err
	}
	return t.Execute(w, map[string]any{"Runs": report.Runs, "Notes": notes(report), "Pages": pages, "Languages": languages})
}

// hasPass reports whether one of n's own examples passes somewhere.
func hasPass(n *node) bool {
	return slices.ContainsFunc(n.Examples, func(e example) bool { return len(e.Details()) < len(e) })
}
