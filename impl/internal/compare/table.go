package main

import (
	"fmt"
	"math"
	"strings"
	"time"
)

// A row holds the times of one workload: that of xa, then one for each peer.
// A time of 0 means that the peer has no version of the workload.
type row struct {
	name  string
	times []time.Duration
}

// table renders Markdown: xa's time, and each peer's time as a multiple of it.
func table(peers []program, rows []row) string {
	var b strings.Builder
	b.WriteString("| work | `xa`, ms |")
	for _, peer := range peers {
		fmt.Fprintf(&b, " %s |", peer.name)
	}
	b.WriteString("\n| --- | ---: |" + strings.Repeat(" ---: |", len(peers)) + "\n")

	ratios := make([][]float64, len(peers))
	for _, r := range rows {
		xaTime := r.times[0]
		fmt.Fprintf(&b, "| %s | %d |", r.name, xaTime.Round(time.Millisecond).Milliseconds())
		for i, peerTime := range r.times[1:] {
			if peerTime == 0 {
				b.WriteString(" |")
				continue
			}
			ratio := float64(peerTime) / float64(xaTime)
			ratios[i] = append(ratios[i], ratio)
			fmt.Fprintf(&b, " %s |", formatRatio(ratio))
		}
		b.WriteString("\n")
	}

	b.WriteString("| geometric mean | |")
	for _, column := range ratios {
		fmt.Fprintf(&b, " %s |", formatRatio(geometricMean(column)))
	}
	return b.String() + "\n"
}

// formatRatio keeps about two significant digits, since further digits vary between runs.
func formatRatio(ratio float64) string {
	switch {
	case ratio >= 10:
		return fmt.Sprintf("%.0f", ratio)
	case ratio >= 1:
		return fmt.Sprintf("%.1f", ratio)
	}
	return fmt.Sprintf("%.2f", ratio)
}

func geometricMean(numbers []float64) float64 {
	sum := 0.0
	for _, n := range numbers {
		sum += math.Log(n)
	}
	return math.Exp(sum / float64(len(numbers)))
}
