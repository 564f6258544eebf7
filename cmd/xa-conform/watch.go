package main

import (
	"context"
	"errors"
	"io/fs"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/shell"

	"github.com/xa-conform/xa-conform/cmd/xa-conform/internal/watch"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// keepWatching runs the examples whenever a page or a program changes, until ctx
// ends. A change during a run abandons that run.
func (r *runCommand) keepWatching(ctx context.Context, paths []string) (int, error) {
	_, err := r.targets(r.bins, r.aliases, r.selector.Programs())
	isUnbuilt := errors.Is(err, fs.ErrNotExist)
	if err != nil && !isUnbuilt {
		return 0, err
	}
	roots := r.watchedRoots(paths)
	if len(roots) == 0 {
		return 0, errors.New("--watch needs something that can change: a --bin or a PATH")
	}
	watcher, err := watch.New(roots)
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
		_, inPage := errors.AsType[*spec.Error](err)
		if err != nil && isFirst && !inPage && !isUnbuilt { // a mistake in the flags, which no change will mend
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

// watchedRun makes one run, prints its report, and notes which examples failed.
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
			if run.Trouble == "" { // otherwise the program did not start, and everything failed
				r.failedBefore[result.ID] = result.Status == runner.Fail
			}
		}
	}
	return errors.Join(err, r.emit(r.output, report))
}

// watchedRoots returns the pages, the folder of --files, and whatever --bin and --alias name.
func (r *runCommand) watchedRoots(paths []string) (roots []watch.Root) {
	for _, path := range paths {
		roots = append(roots, watch.Root{Path: path, Includes: r.isPageOrFolder})
	}
	named := []string{r.runner.Files}
	for _, value := range slices.Concat(r.bins, r.aliases) {
		if _, program, _ := strings.Cut(value, "="); value != reference && program != reference {
			named = append(named, possiblePaths(value)...)
		}
	}
	for _, path := range named {
		switch {
		case path == "":
		case holdsWorkingDirectory(path):
			// As in `java -cp .`. Logs change there too, and each run would start the next.
			if filepath.Clean(path) == "." {
				roots = append(roots, watch.Root{Path: path, Includes: r.isClassOrFolder})
			}
		default:
			roots = append(roots, watch.Root{Path: path, Includes: r.isSource})
		}
	}
	return roots
}

// optionPrefix matches what may stand directly before a path, as in -Ilib and @file.
var optionPrefix = regexp.MustCompile(`^(-[A-Za-z]|@)`)

// possiblePaths returns each part of a --bin or --alias value that may be a
// path. It does not ask whether one exists, since it may not be built yet.
// Watching a part that is no path does no harm.
func possiblePaths(value string) (paths []string) {
	_, unnamed, _ := strings.Cut(value, "=")
	for _, program := range []string{value, unnamed} {
		words, _ := shell.Fields(program, nil) // if this fails, program is a file's name
		if program == "" {
			continue
		}
		for _, word := range append(words, program) {
			paths = append(paths, word)
			for part := range strings.FieldsFuncSeq(word, func(r rune) bool { return strings.ContainsRune("=:,", r) }) {
				paths = append(paths, strings.TrimSuffix(optionPrefix.ReplaceAllString(part, ""), "*"))
			}
		}
		if len(words) == 1 { // runner.Binary also uses this file
			paths = append(paths, filepath.Join(filepath.Dir(words[0]), "xarpite"))
		}
	}
	slices.Sort(paths)
	return slices.Compact(paths)
}

func holdsWorkingDirectory(path string) bool {
	dir, _ := os.Getwd()
	absolute, _ := filepath.Abs(path)
	relative, err := filepath.Rel(absolute, dir)
	return err == nil && filepath.IsLocal(relative)
}

// isSource leaves out what a run itself writes, and folders too large to watch.
func (r *runCommand) isSource(path string, isFolder bool) bool {
	if isFolder {
		return !slices.Contains([]string{".git", "node_modules", "__pycache__"}, filepath.Base(path))
	}
	out, _ := filepath.Abs(r.output.dir)
	name := filepath.Base(path)
	isReport := filepath.Dir(path) == out && (strings.HasPrefix(name, "report.") || name == "badge.svg" || name == "junit.xml")
	return r.output.dir == "" || !isReport
}

func (r *runCommand) isPageOrFolder(path string, isFolder bool) bool {
	extensions := []string{".md", ".markdown"}
	if !isXarpite(r.selector.Reader) {
		extensions = []string{".txt"}
	}
	return r.isSource(path, isFolder) && (isFolder || slices.Contains(extensions, strings.ToLower(filepath.Ext(path))))
}

func (r *runCommand) isClassOrFolder(path string, isFolder bool) bool {
	return r.isSource(path, isFolder) && (isFolder || slices.Contains([]string{".class", ".jar"}, filepath.Ext(path)))
}
