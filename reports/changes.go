package reports

import (
	"bufio"
	"fmt"
	"io"

	"github.com/xa-conform/xa-conform/runner"
)

// WriteChanges lists what changed between two reports.
func WriteChanges(out io.Writer, all []runner.Changes) error {
	w := bufio.NewWriter(out)
	for _, changes := range all {
		list := func(word string, results []runner.Result) {
			for _, r := range results {
				line := fmt.Sprintf("%-9s %s %s", word, r.Place(), sectionOf(&r))
				if !r.Status.Passed() && word != "removed" {
					line += fmt.Sprintf(" (%s: %s)", r.Status, r.Reason)
				}
				fmt.Fprintln(w, Printable(line))
			}
		}
		list("regressed", changes.Regressed)
		list("fixed", changes.Fixed)
		list("added", changes.Added)
		list("removed", changes.Removed)
		fmt.Fprintf(w, "%s: %d regressed, %d fixed, %d added, %d removed\n", Printable(changes.Implementation),
			len(changes.Regressed), len(changes.Fixed), len(changes.Added), len(changes.Removed))
	}
	return w.Flush()
}
