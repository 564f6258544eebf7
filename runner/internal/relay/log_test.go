package relay

import (
	"os"
	"path/filepath"
	"slices"
	"syscall"
	"testing"

	"github.com/xa-conform/xa-conform/runner/internal/process"
)

func TestReadLog(t *testing.T) {
	dir := t.TempDir()
	log := "started 7 0 xa\nstarted 8 0 flc\n\nkilled 7 139 xa\nabsent 7 127 flc\n"
	if err := os.WriteFile(filepath.Join(dir, LogFile), []byte(log), 0o666); err != nil {
		t.Fatal(err)
	}
	want := []Call{
		{"xa", process.Ending{Status: 139, Signal: syscall.SIGSEGV}, 1},
		{"flc", process.Ending{Kind: process.Unfinished}, 0},
		{"flc", process.Ending{Kind: process.Absent, Status: 127}, 1},
	}
	if got, err := ReadLog(dir); err != nil || !slices.Equal(got, want) {
		t.Errorf("got %+v, %v", got, err)
	}
}

func FuzzParseLine(f *testing.F) {
	for _, line := range []string{"exited 7 0 xa\n", "exited 7 0\n", "garbage\n"} {
		f.Add(line)
	}
	f.Fuzz(func(t *testing.T, line string) {
		if call, _, err := parseLine(line); err == nil && call.Name == "" {
			t.Errorf("%q gives %+v", line, call)
		}
	})
}
