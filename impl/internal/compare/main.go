// Compare benchmarks xa against gojq, mawk and other implementations of Xarpite, and
// prints the table of speeds in impl/README.md. From the repository's root:
//
//	go run ./impl/internal/compare [-runs N] [NAME=PROGRAM...]
//
// Each PROGRAM is another xa, such as an official engine. gojq and mawk are
// measured if they are in PATH. Each measurement is the wall-clock time of a whole
// process. The tool fails if two programs print different output.
package main

import (
	"bytes"
	"flag"
	"fmt"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"time"
)

// A program is one column of the table.
type program struct {
	name string
	path string
	// args returns the arguments that run a workload, or nil if the workload has no version for this program.
	args func(workload) []string
}

func xaArgs(w workload) []string { return []string{w.xa} }

func jqArgs(w workload) []string { return w.jq }

func awkArgs(w workload) []string {
	if w.awk == "" {
		return nil
	}
	return []string{w.awk}
}

func main() {
	log.SetFlags(0)
	log.SetPrefix("compare: ")
	runs := flag.Int("runs", 5, "take the median of `N` runs")
	flag.Parse()
	if err := run(*runs, flag.Args()); err != nil {
		log.Fatal(err)
	}
}

func run(runs int, others []string) error {
	if runs < 1 {
		return fmt.Errorf("-runs %d: at least one run is needed", runs)
	}
	peers, err := findPeers(others)
	if err != nil {
		return err
	}
	dir, err := os.MkdirTemp("", "compare")
	if err != nil {
		return err
	}
	defer os.RemoveAll(dir)

	xa := program{"xa", filepath.Join(dir, "xa"), xaArgs}
	build := exec.Command("go", "build", "-o", xa.path, "./cmd/xa")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		return fmt.Errorf("building xa: %w\n%s", err, output)
	}

	programs := append([]program{xa}, peers...)
	var rows []row
	for _, w := range workloads() {
		log.Println(w.name)
		times, err := measure(w, programs, runs, dir)
		if err != nil {
			return fmt.Errorf("%s: %w", w.name, err)
		}
		rows = append(rows, row{w.name, times})
	}
	_, err = fmt.Print(table(peers, rows))
	return err
}

// findPeers returns the peers, which are the programs to compare xa with: those of the
// NAME=PROGRAM arguments, then gojq and mawk.
func findPeers(args []string) ([]program, error) {
	var peers []program
	for _, arg := range args {
		name, path, ok := strings.Cut(arg, "=")
		if !ok {
			return nil, fmt.Errorf("argument %q is not in the form NAME=PROGRAM", arg)
		}
		peers = append(peers, program{name, path, xaArgs})
	}
	for _, tool := range []program{{"gojq", "gojq", jqArgs}, {"mawk", "mawk", awkArgs}} {
		if _, err := exec.LookPath(tool.path); err != nil {
			log.Printf("%s is not in PATH, so it is skipped", tool.name)
			continue
		}
		peers = append(peers, tool)
	}
	return peers, nil
}

// measure returns the median time of each program, or 0 for a program that has
// no version of the workload. The programs take turns, so that a change in the
// machine's load affects them equally. Each must print the same as programs[0].
func measure(w workload, programs []program, runs int, dir string) ([]time.Duration, error) {
	input := filepath.Join(dir, "input")
	if err := os.WriteFile(input, []byte(w.input), 0o600); err != nil {
		return nil, err
	}
	samples := make([][]time.Duration, len(programs))
	var want []byte
	for range runs {
		for i, p := range programs {
			args := p.args(w)
			if args == nil {
				continue
			}
			got, elapsed, err := timeProcess(p.path, args, input)
			if err != nil {
				return nil, fmt.Errorf("%s: %w", p.name, err)
			}
			if i == 0 {
				want = got
			}
			if !bytes.Equal(got, want) {
				return nil, fmt.Errorf("%s prints %.80q, and %s prints %.80q", programs[0].name, want, p.name, got)
			}
			samples[i] = append(samples[i], elapsed)
		}
	}
	medians := make([]time.Duration, len(programs))
	for i, times := range samples {
		if len(times) > 0 {
			slices.Sort(times)
			medians[i] = times[len(times)/2]
		}
	}
	return medians, nil
}

// timeProcess runs a program with inputFile as its standard input.
func timeProcess(path string, args []string, inputFile string) (output []byte, elapsed time.Duration, err error) {
	input, err := os.Open(inputFile)
	if err != nil {
		return nil, 0, err
	}
	defer input.Close()
	cmd := exec.Command(path, args...)
	cmd.Stdin = input
	cmd.Stderr = os.Stderr
	start := time.Now()
	output, err = cmd.Output()
	return output, time.Since(start), err
}
