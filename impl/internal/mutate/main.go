// Mutate measures the strength of the specification by mutation testing. It
// injects one fault (a mutant) at a time into the reference interpreter. An example
// catches a fault if it then fails. Mutate lists the faults that no English example
// catches, and counts the rest. From the repository's root:
//
//	go run ./impl/internal/mutate [-sample N] [-seed N] [-only REGEXP]
//
// Compiling once for each fault would take hours. So one build holds all of
// them, and an environment variable selects one (instrument.go). The changed files
// go to the compiler through -overlay, and the checkout is not touched (build.go).
// A first run records which examples reach each fault, and only those examples are
// run with that fault (examples.go).
//
// A faulty interpreter may do anything that a script can. Run this tool without
// a network and with a memory limit, as with unshare -n and ulimit -d.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"regexp"
	"slices"
)

var (
	sample = flag.Int("sample", 400, "try `N` faults, chosen at random")
	seed   = flag.Uint64("seed", 1, "choose the faults with random seed `N`")
	only   = flag.String("only", "", "inject faults only in files whose path matches `REGEXP`")
)

func main() {
	log.SetFlags(0)
	log.SetPrefix("mutate: ")
	flag.Parse()
	if err := run(); err != nil {
		log.Fatal(err)
	}
}

func run() error {
	filePattern, err := regexp.Compile(*only)
	if err != nil {
		return fmt.Errorf("-only: %w", err)
	}
	dir, err := os.MkdirTemp("", "mutate")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	faults, err := build(dir)
	if err != nil {
		return err
	}
	faults = slices.DeleteFunc(faults, func(f fault) bool { return !filePattern.MatchString(f.position.Filename) })
	if len(faults) == 0 || *sample < 1 {
		return errors.New("-only and -sample select no fault")
	}
	random := rand.New(rand.NewPCG(*seed, 0))
	faults = randomSubset(random, faults, *sample)

	examplesReaching, err := examplesByFault(dir)
	if err != nil {
		return err
	}
	// Every example reaches a fault in commonly used code, and running them all is slow.
	// If hundreds of them miss the fault, the others almost always do too.
	const maxExamples = 300
	caught := 0
	for _, f := range faults {
		examples := randomSubset(random, examplesReaching[f.id], maxExamples)
		failed, err := anyFails(dir, examples, fmt.Sprintf("%s=%d", faultVariable, f.id))
		if err != nil {
			return fmt.Errorf("%v: %w", f, err)
		}
		if failed {
			caught++
		} else {
			fmt.Println("not caught:", f)
		}
	}
	fmt.Printf("the examples catch %d of %d faults\n", caught, len(faults))
	return nil
}

// randomSubset shuffles items in place, and returns at most n of them.
func randomSubset[T any](random *rand.Rand, items []T, n int) []T {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items[:min(n, len(items))]
}
