package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"strings"

	"github.com/spf13/pflag"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

const listHelp = `Usage: xa-conform list [flags] [PATH...]

Lists each example with its place, id, section and command, and then the
fences that look like examples but do not run. Nothing is run.
`

func setupList(c cli, flags *pflag.FlagSet) action {
	selector := selectorFlags(flags)
	format := flags.String("format", "text", "print the list as `FORMAT`: text, json")
	return func(paths []string) (int, error) {
		if *format != "text" && *format != "json" {
			return 0, fmt.Errorf("--format %s: a list is text or json", *format)
		}
		chosen, err := selector.load(paths, runner.Runner{})
		if err != nil && !errors.Is(err, errNoExample) {
			return 0, err
		}
		// Even with no example, list the fences that do not run before giving the error.
		if *format == "json" {
			return asExpected, errors.Join(err, c.listJSON(chosen))
		}
		var l listing
		for _, e := range chosen.examples {
			command, _, more := strings.Cut(e.Command, "\n")
			if more {
				command += " ..."
			}
			if e.Skip != "" {
				command += "  (skipped: " + e.Skip + ")"
			}
			if e.Malformed != "" {
				command += "  (malformed: " + e.Malformed + ")"
			}
			l.add("%s:%d  %s  [%s]  $ %s", e.File, e.Line, e.ID, strings.Join(e.Section, " > "), command)
		}
		for _, fence := range chosen.ignored {
			l.add("%s:%d  fence not run: %s", fence.File, fence.Line, fence.Reason)
		}
		status, showErr := c.print(&l, false)
		return status, errors.Join(err, showErr)
	}
}

func (c cli) listJSON(chosen selection) error {
	type example struct {
		ID        string   `json:"id"`
		File      string   `json:"file"`
		Line      int      `json:"line"`
		Section   []string `json:"section"`
		Command   string   `json:"command"`
		Expected  string   `json:"expected"`
		Skip      string   `json:"skip,omitempty"`
		Malformed string   `json:"malformed,omitempty"`
	}
	list := struct {
		Examples []example      `json:"examples"`
		Ignored  []spec.Ignored `json:"ignored,omitempty"`
	}{[]example{}, chosen.ignored}
	for _, e := range chosen.examples {
		list.Examples = append(list.Examples, example{e.ID, e.File, e.Line, e.Section, e.Command, e.Expected, e.Skip, e.Malformed})
	}
	encoder := json.NewEncoder(c.stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(list)
}
