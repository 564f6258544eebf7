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

Lists each example with its file and line, id, section and command. Then lists
the fences (fenced code blocks) that look like examples but would not be run.
This subcommand runs nothing.
`

func setupList(c cli, flags *pflag.FlagSet) action {
	selector := declareSelectorFlags(flags)
	format := flags.String("format", "text", "print the list as `FORMAT`: text, json")
	return func(paths []string) (int, error) {
		if *format != "text" && *format != "json" {
			return 0, fmt.Errorf("--format %s: the formats are text, json", *format)
		}
		chosen, err := selector.load(paths, runner.Runner{})
		if err != nil && !errors.Is(err, errNoExample) {
			return 0, err
		}
		// For errNoExample, print the list first and return the error afterwards.
		// The list shows which fences were ignored, and why.
		if *format == "json" {
			return succeeded, errors.Join(err, c.listJSON(chosen))
		}
		var out lineBuffer
		for _, e := range chosen.examples {
			command, _, hasMoreLines := strings.Cut(e.Command, "\n")
			if hasMoreLines {
				command += " ..."
			}
			if e.Skip != "" {
				command += "  (skipped: " + e.Skip + ")"
			}
			if e.Malformed != "" {
				command += "  (malformed: " + e.Malformed + ")"
			}
			out.add("%s:%d  %s  [%s]  $ %s", e.File, e.Line, e.ID, strings.Join(e.Section, " > "), command)
		}
		for _, fence := range chosen.ignored {
			out.add("%s:%d  fence not run: %s", fence.File, fence.Line, fence.Reason)
		}
		return succeeded, errors.Join(err, c.print(&out))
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
	}{
		Examples: []example{}, // not nil, so that an empty list is [] and not null
		Ignored:  chosen.ignored,
	}
	for _, e := range chosen.examples {
		list.Examples = append(list.Examples, example{
			ID: e.ID, File: e.File, Line: e.Line, Section: e.Section,
			Command: e.Command, Expected: e.Expected, Skip: e.Skip, Malformed: e.Malformed,
		})
	}
	encoder := json.NewEncoder(c.stdout)
	encoder.SetEscapeHTML(false)
	encoder.SetIndent("", " ")
	return encoder.Encode(list)
}
