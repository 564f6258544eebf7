// Mutate measures the strength of the specification by mutation testing. It
// seeds one fault at a time in the reference interpreter, lists the faults that
// no English example catches, and counts the rest. From the repository's root:
//
//	go run ./impl/internal/mutate [-sample N] [-seed N] [-only REGEXP]
//
// Compiling once for each fault would take hours. So one build holds all of
// them, and an environment variable selects one. The changed files go to the
// compiler through -overlay, and the checkout is not touched. A first run notes
// which examples reach each fault, and only those are run with it.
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
	seed   = flag.Uint64("seed", 1, "the seed of that choice")
	only   = flag.String("only", "", "seed faults only in files whose path matches `REGEXP`")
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
	wanted, err := regexp.Compile(*only)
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
	faults = slices.DeleteFunc(faults, func(f fault) bool { return !wanted.MatchString(f.place.Filename) })
	if len(faults) == 0 || *sample < 1 {
		return errors.New("-only and -sample select no fault")
	}
	random := rand.New(rand.NewPCG(*seed, 0))
	faults = pick(random, faults, *sample)

	reaching, err := examplesByFault(dir)
	if err != nil {
		return err
	}
	// A fault on a common path is reached by every example. If hundreds of them
	// miss it, the others almost always do too.
	const maxExamples = 300
	caught := 0
	for _, f := range faults {
		failed, err := anyFails(dir, pick(random, reaching[f.id], maxExamples), fmt.Sprintf("%s=%d", faultVariable, f.id))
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

// pick shuffles items in place, and returns at most n of them.
func pick[T any](random *rand.Rand, items []T, n int) []T {
	random.Shuffle(len(items), func(i, j int) { items[i], items[j] = items[j], items[i] })
	return items[:min(n, len(items))]
}
