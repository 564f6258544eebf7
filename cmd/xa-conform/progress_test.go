package main

import (
	"strings"
	"testing"
	"time"
)

func TestEstimatorMessages(t *testing.T) {
	messages := func(e estimator, perExample time.Duration) (all []string) {
		const total = 1000
		for done := 1; done <= total; done++ {
			if message := e.message(time.Duration(done)*perExample, done, total); message != "" {
				all = append(all, message)
			}
		}
		return all
	}
	withoutBar := estimator{warnIfSlow: true, logProgress: true}
	if got := messages(withoutBar, 10*time.Millisecond); got != nil {
		t.Errorf("a quick run says %q", got)
	}
	got := messages(withoutBar, 200*time.Millisecond)
	// The run takes 200 s: one warning, and then a message every 30 s.
	const wantMessages = 1 + 6
	if len(got) != wantMessages || !strings.Contains(got[0], "15 examples took 3 s, so all 1000 will take about 3 min") ||
		got[1] != "165 of 1000 examples done, about 3 min left" {
		t.Errorf("a slow run says %q", got)
	}
	if got := messages(estimator{warnIfSlow: true}, 200*time.Millisecond); len(got) != 1 {
		t.Errorf("with a progress bar, a slow run says %q", got)
	}
}
