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

// BenchmarkAgainstBareLoop compares a run of the specification with a bare loop:
// bash -c on each distinct command, one per processor, with a built xa and no
// isolation or judging. It reports the loop's seconds, and each run's share of
// them. The figures for CPU time also hold on a busy machine.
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

type timing struct{ wall, cpu time.Duration }

func cpuTime(cmd *exec.Cmd) time.Duration {
	return cmd.ProcessState.UserTime() + cmd.ProcessState.SystemTime()
}

func (t *timing) addRun(b *testing.B, bin string, args ...string) {
	cmd := exec.Command(filepath.Join(bin, "xa-conform"), append(args, "--timeout=1m")...)
	start := time.Now()
	if output, err := cmd.CombinedOutput(); err != nil {
		b.Fatalf("%v\n%s", err, output)
	}
	t.wall += time.Since(start)
	t.cpu += cpuTime(cmd)
}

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
			if err := cmd.Run(); cmd.ProcessState == nil { // some examples are meant to fail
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
