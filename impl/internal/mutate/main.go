// Mutate measures the strength of the specification by mutation testing: it
// seeds one fault at a time in the reference interpreter, and counts the faults
// that the English examples catch. From the repository's root:
//
//	go run ./impl/internal/mutate [-sample N] [-seed N] [-only REGEXP] [-explore N]
//
// It lists the faults that no example catches. With -explore, it also counts
// how many of the caught faults xa-conform explore finds.
//
// Compiling once for each fault would take hours. So one build holds all of
// them, and an environment variable selects one. The changed files go to the
// compiler through -overlay, and the checkout is not touched.
//
// A faulty interpreter may do anything that a script can. Run this tool without
// a network, for example under unshare -n.
package main

import (
	"errors"
	"flag"
	"fmt"
	"log"
	"math/rand/v2"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
)

var (
	sample   = flag.Int("sample", 400, "try `N` faults, chosen at random")
	seed     = flag.Uint64("seed", 1, "the seed of that choice, and of explore")
	only     = flag.String("only", "", "seed faults only in files whose path matches `REGEXP`")
	programs = flag.Int("explore", 0, "also run explore with `N` programs on each fault that is caught")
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
	random.Shuffle(len(faults), func(i, j int) { faults[i], faults[j] = faults[j], faults[i] })
	faults = faults[:min(*sample, len(faults))]

	return tryAll(dir, faults)
}

// tryAll prints each fault that is missed, and then the counts.
func tryAll(dir string, faults []fault) error {
	runExamples := []string{"--lang=en"}
	explore := []string{
		"explore", "--bin=" + filepath.Join(dir, "xa"), "--out=" + filepath.Join(dir, "found.md"),
		"--seed=" + strconv.FormatUint(*seed, 10), "--count=" + strconv.Itoa(*programs),
	}

	// An example that fails without a fault would seem to catch every fault.
	if failed, err := harnessFails(dir, fault{}, runExamples); failed || err != nil {
		return errors.Join(errors.New("the specification does not pass without a fault"), err)
	}
	caught, found := 0, 0
	for _, f := range faults {
		failed, err := harnessFails(dir, f, runExamples)
		if err != nil {
			return err
		}
		if !failed {
			fmt.Println("not caught:", f)
			continue
		}
		caught++
		if *programs == 0 {
			continue
		}
		if failed, err = harnessFails(dir, f, explore); err != nil {
			return err
		}
		if !failed {
			fmt.Println("not found by explore:", f)
			continue
		}
		found++
	}
	fmt.Printf("the examples catch %d of %d faults\n", caught, len(faults))
	if *programs > 0 {
		fmt.Printf("explore finds %d of those %d\n", found, caught)
	}
	return nil
}

// harnessFails runs xa-conform with args on the interpreter that has fault f,
// and reports whether it finds a failure. The fault is selected by --env, so
// the harness's own process, which explore uses as its reference, has none.
func harnessFails(dir string, f fault, args []string) (bool, error) {
	// A fault may make a loop allocate without end, so memory is limited to 4 GiB.
	const limited = `ulimit -d 4194304; exec "$@"`
	cmd := exec.Command("bash", "-c", limited, "bash", filepath.Join(dir, "xa-conform"))
	cmd.Args = append(cmd.Args, args...)
	cmd.Args = append(cmd.Args, "--fail-fast", "--timeout=5s", fmt.Sprintf("--env=%s=%d", faultVariable, f.id))
	output, err := cmd.CombinedOutput()
	const driftStatus = 1
	if exit, ok := errors.AsType[*exec.ExitError](err); ok && exit.ExitCode() == driftStatus {
		return true, nil
	}
	if err != nil {
		return false, fmt.Errorf("%v: %w\n%s", f, err, output)
	}
	return false, nil
}
