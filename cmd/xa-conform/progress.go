package main

import (
	"fmt"
	"strings"
	"time"
)

// progressBar draws on stderr if that is a terminal, and otherwise draw is nil.
// Call erase before anything else is printed.
func (c cli) progressBar() (draw func(done, total int), erase func()) {
	if !c.isTerminal(c.stderr) {
		return nil, func() {}
	}
	const width, interval = 30, 50 * time.Millisecond
	var drawn time.Time
	draw = func(done, total int) {
		if time.Since(drawn) >= interval {
			drawn = time.Now()
			fmt.Fprintf(c.stderr, "\r[%-*s] %d/%d", width, strings.Repeat("#", width*done/total), done, total)
		}
	}
	return draw, func() { fmt.Fprintf(c.stderr, "\r%*s\r", 2*width, "") }
}

const (
	// A run's length is estimated once this much time has passed and this many examples are done.
	estimateAfter    = 3 * time.Second
	estimateExamples = 5
	// slowRun is the length from which a run is worth a warning.
	slowRun = 45 * time.Second
	// logInterval is the time between progress lines where there is no progress bar.
	logInterval = 30 * time.Second
)

// A pace watches how fast a run goes, and words what the user should be told.
type pace struct {
	warnIfSlow  bool // until it has warned
	logProgress bool
	lastMessage time.Duration // since the start of the run
}

// message returns what to say when done of total examples have taken elapsed, or "".
func (p *pace) message(elapsed time.Duration, done, total int) string {
	if elapsed < estimateAfter || done < estimateExamples || done == total {
		return ""
	}
	left := elapsed / time.Duration(done) * time.Duration(total-done)
	switch {
	case p.warnIfSlow && left >= slowRun:
		p.warnIfSlow, p.lastMessage = false, elapsed
		return fmt.Sprintf("calls are slow: %d examples took %s, so all %d will take about %s. "+
			"To run less, use --run PAGE, --failed REPORT.json, --fail-fast or --shard I/N",
			done, roughly(elapsed), total, roughly(elapsed+left))
	case p.logProgress && elapsed-p.lastMessage >= logInterval:
		p.lastMessage = elapsed
		return fmt.Sprintf("%d of %d examples done, about %s left", done, total, roughly(left))
	}
	return ""
}

func roughly(d time.Duration) string {
	if d < 2*time.Minute {
		return fmt.Sprintf("%.0f s", d.Seconds())
	}
	return fmt.Sprintf("%.0f min", d.Minutes())
}

// showProgress returns the callback for a run of t that starts now: it draws the bar, and says how long a slow run will take.
func (c cli) showProgress(t target) (update func(done, total int), erase func()) {
	draw, erase := c.progressBar()
	start, p := time.Now(), pace{warnIfSlow: t.Name != reference, logProgress: draw == nil}
	return func(done, total int) {
		if message := p.message(time.Since(start), done, total); message != "" {
			erase()
			c.tell("%s: %s", t.Name, message)
		}
		if draw != nil {
			draw(done, total)
		}
	}, erase
}
