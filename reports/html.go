package reports

import (
	"bufio"
	"embed"
	"html/template"
	"maps"
	"slices"

	"github.com/xa-conform/xa-conform/runner"
)

//go:embed html
var assets embed.FS

// asset joins files of the embedded folder html. Reading them fails only for a wrong name, which the tests would show.
func asset(names ...string) string {
	var joined []byte
	for _, name := range names {
		content, _ := assets.ReadFile("html/" + name)
		joined = append(joined, content...)
	}
	return string(joined)
}

// parseTemplate reads a template, with the parts and functions that the report and the site share.
func parseTemplate(name string, own template.FuncMap) (*template.Template, error) {
	functions := template.FuncMap{
		"printable": Printable, "lines": printableLines, "diff": diffLines, "statuses": runner.Statuses,
		"fraction": fraction, "exceptions": exceptions, "worst": worst,
		"change": func(line string) string { return map[byte]string{'-': "expected", '+': "actual"}[line[0]] },
	}
	maps.Copy(functions, own)
	return template.New(name).Funcs(functions).ParseFS(assets, "html/parts.tmpl", "html/"+name)
}

// With more than maxUnfolded results to explain, the pages of the HTML report start folded.
const maxUnfolded = 20

func writeHTML(w *bufio.Writer, report *runner.Report, _ Options) error {
	pages := pagesOf(report)
	var languages []string
	for _, page := range pages {
		if page.Language != "" && !slices.Contains(languages, page.Language) {
			languages = append(languages, page.Language)
		}
	}
	t, err := parseTemplate("report.tmpl", template.FuncMap{
		"hasPass": hasPass, "rule": ruleParts, "firstSteps": firstSteps, "describeAdvice": describeAdvice,
		"showCommand": showCommand, "plural": plural,
		"count":          func(f finding) string { return f.count(report) },
		"heading":        func(d foldedDetail) string { return d.heading(report) },
		"adviceCaveat":   func(run runner.Run) string { return adviceCaveat(report, run) },
		"adviceTitle":    func(run runner.Run) string { return adviceTitle(report, run) },
		"implementation": func(run int) string { return Printable(report.Runs[run].Implementation) },
	})
	if err != nil {
		return err
	}
	causes, moreCauses := leadingCauses(report)
	return t.Execute(w, map[string]any{
		"Causes": causes, "MoreCauses": moreCauses,
		"Runs": report.Runs, "Notes": notes(report), "Pages": pages, "Languages": languages,
		"Folded": len(detailsOf(report, runner.Fail, runner.Fixed, runner.Known, runner.Skip)) > maxUnfolded,
		"Style":  template.CSS(asset("base.css", "report.css")), "Script": template.JS(asset("report.js")),
	})
}

// hasPass reports whether an example directly in n passes in some run.
func hasPass(n *node) bool {
	return slices.ContainsFunc(n.Examples, func(e example) bool { return len(e.Details()) < len(e) })
}
