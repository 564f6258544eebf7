package main

import (
	"context"
	"errors"
	"io/fs"
	"maps"

	"github.com/xa-conform/xa-conform/cmd/xa-conform/internal/watch"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// keepWatching runs the examples whenever a page or a program changes, until ctx is
// canceled. If a file changes during a run, that run is canceled and a new one starts.
func (r *runCommand) keepWatching(ctx context.Context, paths []string) (int, error) {
	// Check --bin and --alias. A missing program is allowed, because it may be built later.
	_, err := parseTargets(r.bins, r.aliases, r.selector.reader.Programs())
	isProgramMissing := errors.Is(err, fs.ErrNotExist)
	if err != nil && !isProgramMissing {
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
		runCtx, cancelRun := context.WithCancel(ctx)
		changed := make(chan error, 1)
		go func() {
			changed <- watcher.Wait(runCtx)
			cancelRun()
		}()
		err := r.runOnce(runCtx, paths)
		_, isPageError := errors.AsType[*spec.Error](err)
		if err != nil && isFirst && !isPageError && !isProgramMissing {
			// The flags are wrong. No change to a file can fix that, so do not wait.
			cancelRun()
			return 0, err
		}
		r.tellError(err)
		if runCtx.Err() == nil {
			r.tell("watching for changes; press Ctrl-C to stop")
		}
		err = <-changed
		switch {
		case ctx.Err() != nil:
			return interrupted, nil
		case err != nil:
			return 0, err
		}
		r.tell("files changed; running again")
	}
}

// runOnce runs the examples, updates failedBefore, and prints the report.
func (r *runCommand) runOnce(ctx context.Context, paths []string) error {
	report, err := r.makeReport(ctx, paths)
	if report == nil || ctx.Err() != nil {
		return err
	}
	if r.failedBefore == nil {
		r.failedBefore = map[string]bool{}
	}
	failedNow := map[string]bool{} // on any implementation
	for _, run := range report.Runs {
		if run.Trouble != "" {
			continue // The program did not start, so these failures say nothing about the examples.
		}
		for _, result := range run.Results {
			failedNow[result.ID] = failedNow[result.ID] || result.Status == runner.Fail
		}
	}
	maps.Copy(r.failedBefore, failedNow)
	return errors.Join(err, r.writeReport(r.output, report))
}
