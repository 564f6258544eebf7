package blame_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner/internal/blame"
)

func TestFind(t *testing.T) {
	// An example is its features, after + if it passes; ! marks the one that its section is about.
	for examples, want := range map[string]string{
		"+a, +a b":                                 "",
		"+all, all x, all x, all y":                "x:2 y:1",
		"+a, a x helper, a x":                      "x:2",
		"+a, +a, +a, +a b, a b, a b, a b":          "b:3",
		"+a b, +a b, +a b, +a b, +a b, a !b":       "b:1",
		"+a, +a, +a, +a, +a, a":                    "",
		"+a, x, x, x y, x y, x y, y, x y z, x y z": "x:2 y:1",
		// In a young implementation, the one pass of x is no reason to blame a, which comes with it.
		"p, q, r, s, +x, +a, +a, +a, +a, +a, a x, a x, a x, a x, a, a, a, a": "x:4 p:1 q:1 r:1 s:1",
	} {
		var evidence []blame.Example
		for text := range strings.SplitSeq(examples, ", ") {
			uses, passed := strings.CutPrefix(text, "+")
			e := blame.Example{Passed: passed, Uses: strings.Fields(strings.ReplaceAll(uses, "!", ""))}
			if _, topic, found := strings.Cut(uses, "!"); found {
				e.About = []string{topic}
			}
			evidence = append(evidence, e)
		}
		var got []string
		for _, culprit := range blame.Find(evidence) {
			got = append(got, fmt.Sprint(culprit.Feature, ":", len(culprit.Frees)))
		}
		if strings.Join(got, " ") != want {
			t.Errorf("%s: got %q, want %q", examples, got, want)
		}
	}
}
