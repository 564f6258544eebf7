package main

import (
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"sync/atomic"
	"testing"
	"time"

	"golang.org/x/sync/errgroup"

	"github.com/xa-conform/xa-conform/spec"
)

// BenchmarkAgainstBareLoop measures the overhead of xa-conform. It compares a run of
// the specification with a "bare loop", which runs bash -c on each distinct command,
// one per CPU at a time, without isolation and without checking the output.
//
// It reports the time of the bare loop in seconds, and the time of each xa-conform
// run divided by that time. On a busy machine, use the figures for CPU time.
func BenchmarkAgainstBareLoop(b *testing.B) {
	bin := b.TempDir()
	build := exec.Command("go", "build", "-o", bin, ".", "../xa")
	build.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := build.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	for _, name := range []string{"xarpite", "flc"} {
		if err := os.Symlink("xa", filepath.Join(bin, name)); err != nil {
			b.Fatal(err)
		}
	}
	var bare, onReference, onBinary timing
	for b.Loop() {
		bare.addBareLoop(b, bin)
		onReference.addRun(b, bin)
		onBinary.addRun(b, bin, "--bin", filepath.Join(bin, "xa"))
	}
	b.ReportMetric(bare.wall.Seconds()/float64(b.N), "bare-s")
	b.ReportMetric(bare.cpu.Seconds()/float64(b.N), "bare-cpu-s")
	for name, t := range map[string]timing{"reference": onReference, "bin": onBinary} {
		b.ReportMetric(t.wall.Seconds()/bare.wall.Seconds(), name+"/bare")
		b.ReportMetric(t.cpu.Seconds()/bare.cpu.Seconds(), name+"/bare-cpu")
	}
}

// A timing is the total wall-clock time and CPU time of some runs.
type timing struct{ wall, cpu time.Duration }

func cpuTime(cmd *exec.Cmd) time.Duration {
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

// addRun runs xa-conform from the directory bin, and adds its time to t.
func (t *timing) addRun(b *testing.B, bin string, args ...string) {
	cmd := exec.Command(filepath.Join(bin, "xa-conform"), append(args, "--timeout=1m")...)
	start := time.Now()
	if output, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	t.wall += time.Since(start)
	t.cpu += cpuTime(cmd)
}

// addBareLoop runs the bare loop with xa from the directory bin, and adds its time to t.
func (t *timing) addBareLoop(b *testing.B, bin string) {
	pages, err := spec.Embedded()
	if err != nil {
		b.Fatal(err)
	}
	commands := map[string]bool{}
	for _, e := range spec.Examples(pages) {
		commands[e.Command] = true
	}
	dir := b.TempDir()
	env := []string{"PATH=" + bin + string(os.PathListSeparator) + os.Getenv("PATH"), "HOME=" + dir, "TMPDIR=" + dir, "LANG=C.UTF-8", "SHELL=bash"}
	var cpu atomic.Int64
	var running errgroup.Group
	running.SetLimit(runtime.NumCPU())
	start := time.Now()
	for command := range commands {
		running.Go(func() error {
			cmd := exec.Command("bash", "-c", command)
			cmd.Dir, cmd.Env = dir, env
			// Some examples are meant to exit non-zero, so only a failure to start is an error.
			if err := cmd.Run(); cmd.ProcessState == nil {
				return err
			}
			cpu.Add(int64(cpuTime(cmd)))
			return nil
		})
	}
	if err := running.Wait(); err != nil {
		b.Fatal(err)
	}
	t.wall += time.Since(start)
	t.cpu += time.Duration(cpu.Load())
}
