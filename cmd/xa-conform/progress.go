package main

import (
	"fmt"
	"strings"
	"time"
)

// progressBar returns functions that draw and erase a progress bar on stderr. If
// stderr is not a terminal, draw is nil. Call erase before printing anything else.
func (c cli) progressBar() (draw func(done, total int), erase func()) {
	if !c.isTerminal(c.stderr) {
		return nil, func() {}
	}
	const (
		width          = 30        // columns between the brackets
		lineWidth      = 2 * width // enough columns for the bar and the counts
		redrawInterval = 50 * time.Millisecond
	)
	var lastDrawn time.Time
	draw = func(done, total int) {
		if time.Since(lastDrawn) >= redrawInterval {
			lastDrawn = time.Now()
			fmt.Fprintf(c.stderr, "\r[%-*s] %d/%d", width, strings.Repeat("#", width*done/total), done, total)
		}
	}
	return draw, func() { fmt.Fprintf(c.stderr, "\r%*s\r", lineWidth, "") }
}

const (
	// The remaining time is not estimated until both of these limits are reached.
	minTimeForEstimate     = 3 * time.Second
	minExamplesForEstimate = 5
	// The user is warned if the remaining time is slowRun or more.
	slowRun = 45 * time.Second
	// logInterval is the time between progress messages when stderr is not a terminal.
	logInterval = 30 * time.Second
)

// An estimator estimates the remaining time of a run, and decides when to print it.
type estimator struct {
	warnIfSlow  bool          // set to false after the warning, which is given once
	logProgress bool          // give a message every logInterval
	lastMessage time.Duration // the time of the last message, from the start of the run
}

// message returns the text to print now, or "" if there is none. done of total
// examples have finished, and elapsed is the time since the start of the run.
func (e *estimator) message(elapsed time.Duration, done, total int) string {
	if elapsed < minTimeForEstimate || done < minExamplesForEstimate || done == total {
		return ""
	}
	left := elapsed / time.Duration(done) * time.Duration(total-done)
	switch {
	case e.warnIfSlow && left >= slowRun:
		e.warnIfSlow, e.lastMessage = false, elapsed
		return fmt.Sprintf("calls are slow: %d examples took %s, so all %d will take about %s. "+
			"To run fewer examples, use --run PAGE, --failed REPORT.json, --fail-fast or --shard I/N",
			done, formatDuration(elapsed), total, formatDuration(elapsed+left))
	case e.logProgress && elapsed-e.lastMessage >= logInterval:
		e.lastMessage = elapsed
		return fmt.Sprintf("%d of %d examples done, about %s left", done, total, formatDuration(left))
	}
	return ""
}

// formatDuration rounds d to seconds, or to minutes if it is long.
func formatDuration(d time.Duration) string {
	if d < 2*time.Minute {
		return fmt.Sprintf("%.0f s", d.Seconds())
	}
	return fmt.Sprintf("%.0f min", d.Minutes())
}

// progressReporter returns the Runner.Progress callback for a run on t that starts
// now. The callback draws the progress bar and prints time estimates.
func (c cli) progressReporter(t target) (report func(done, total int), eraseBar func()) {
	draw, eraseBar := c.progressBar()
	start := time.Now()
	e := estimator{warnIfSlow: !t.isReference, logProgress: draw == nil}
	report = func(done, total int) {
		if message := e.message(time.Since(start), done, total); message != "" {
			eraseBar()
			c.tell("%s: %s", t.Name, message)
		}
		if draw != nil {
			draw(done, total)
		}
	}
	return report, eraseBar
}
