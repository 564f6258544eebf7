package main

import (
	"strings"
	"testing"
	"time"
)

func TestPace(t *testing.T) {
	messages := func(p pace, perExample time.Duration) (all []string) {
		const total = 1000
		for done := 1; done <= total; done++ {
			if message := p.message(time.Duration(done)*perExample, done, total); message != "" {
				all = append(all, message)
			}
		}
		return all
	}
	inLog := pace{warnIfSlow: true, logProgress: true}
	if got := messages(inLog, 10*time.Millisecond); got != nil {
		t.Errorf("a quick run says %q", got)
	}
	got := messages(inLog, 200*time.Millisecond)
	if len(got) != 7 || !strings.Contains(got[0], "15 examples took 3 s, so all 1000 will take about 3 min") ||
		got[1] != "165 of 1000 examples done, about 3 min left" {
		t.Errorf("a slow run says %q", got)
	}
	if got := messages(pace{warnIfSlow: true}, 200*time.Millisecond); len(got) != 1 {
		t.Errorf("beside a progress bar, a slow run says %q", got)
	}
}
