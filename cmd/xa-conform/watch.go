package main

import (
	"context"
	"errors"
	"os"
	"path/filepath"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/cmd/xa-conform/internal/watch"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// keepWatching makes a run whenever a page or a program changes, until ctx ends.
// A change during a run abandons it.
func (r *runCommand) keepWatching(ctx context.Context, paths []string) (int, error) {
	targets, err := r.targets(r.bins, r.aliases, r.selector.Programs())
	if err != nil {
		return 0, err
	}
	files := append(programFiles(targets), paths...)
	if len(files) == 0 {
		return 0, errors.New("--watch needs something that can change: a --bin or a PATH")
	}
	watcher, err := watch.New(files, r.isPageOrFolder)
	if err != nil {
		return 0, err
	}
	defer watcher.Close()

	for isFirst := true; ; isFirst = false {
		round, abandon := context.WithCancel(ctx)
		changed := make(chan error, 1)
		go func() {
			changed <- watcher.Wait(round)
			abandon()
		}()
		err := r.watchedRun(round, paths)
		if _, inPage := errors.AsType[*spec.Error](err); err != nil && isFirst && !inPage {
			abandon()
			return 0, err
		}
		r.tellError(err)
		if round.Err() == nil {
			r.tell("watching for changes; Ctrl-C ends it")
		}
		err = <-changed
		switch {
		case ctx.Err() != nil:
			return interrupted, nil
		case err != nil:
			return 0, err
		}
		r.tell("changed; running again")
	}
}

func (r *runCommand) watchedRun(ctx context.Context, paths []string) error {
	report, err := r.makeReport(ctx, paths)
	if report == nil || ctx.Err() != nil {
		return err
	}
	if r.failedBefore == nil {
		r.failedBefore = map[string]bool{}
	}
	for _, run := range report.Runs {
		for _, result := range run.Results {
			// A program that did not start says nothing about which examples are hard.
			r.failedBefore[result.ID] = run.Trouble == "" && result.Status == runner.Fail || run.Trouble != "" && r.failedBefore[result.ID]
		}
	}
	return errors.Join(err, r.emit(r.output, report))
}

// programFiles returns the files that the implementations are started from.
func programFiles(targets []target) (files []string) {
	for _, t := range targets {
		for name, program := range t.Programs {
			if program == "" || program == t.Worker {
				continue
			}
			files = append(files, program)
			for _, argument := range t.Arguments[name] {
				if info, err := os.Stat(argument); err == nil && info.Mode().IsRegular() {
					files = append(files, argument)
				}
			}
		}
	}
	return files
}

// isPageOrFolder leaves out the reports, or each run would start the next.
func (r *runCommand) isPageOrFolder(path string, isFolder bool) bool {
	name := filepath.Base(path)
	if isFolder {
		return name != ".git" && name != "node_modules"
	}
	out, _ := filepath.Abs(r.output.dir)
	if r.output.dir != "" && path == filepath.Join(out, "report.md") {
		return false
	}
	extensions := []string{".md", ".markdown"}
	if !isXarpite(r.selector.Reader) {
		extensions = []string{".txt"}
	}
	return slices.Contains(extensions, strings.ToLower(filepath.Ext(name)))
}
