package main

import (
	"github.com/xa-conform/xa-conform/cmd/xa-conform/internal/hint"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// addHints gives a Hint to each failure that looks like a mistake of its page. The
// embedded pages get none, since the user cannot change them.
func (r *runCommand) addHints(run runner.Run, pages []*spec.Page) {
	failures := map[string]*runner.Detail{} // by id
	for _, result := range run.Results {
		if result.Status == runner.Fail {
			failures[result.ID] = result.Detail
		}
	}
	for _, page := range pages {
		for i, e := range page.Examples {
			if detail := failures[e.ID]; detail != nil && !page.Embedded {
				detail.Hint = hint.Failure{
					Example:   e,
					Earlier:   page.Examples[:i],
					Actual:    detail.Actual,
					IsConsole: r.selector.Dialect == "console",
					HasFiles:  r.runner.Files != "",
				}.Hint()
			}
		}
	}
}
