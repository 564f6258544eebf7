package main

import (
	"encoding/json"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
)

const (
	interpreterDir = "impl/xarpite"
	// faultSwitchDir exists only in the overlay. It holds faultSwitchSource.
	faultSwitchDir     = "impl/internal/faultswitch"
	faultSwitchPackage = "github.com/xa-conform/xa-conform/" + faultSwitchDir
	faultVariable      = "XA_FAULT" // environment variable: the id of the fault to enable
	traceVariable      = "XA_TRACE" // environment variable: a file to which xa appends the id of each fault that it reaches
)

// faultSwitchSource is the package that the instrumented interpreter calls to find out
// which fault is enabled.
const faultSwitchSource = `package faultswitch

import (
	"os"
	"strconv"
	"sync"
)

var (
	selected, _ = strconv.Atoi(os.Getenv("` + faultVariable + `"))
	trace, _    = os.OpenFile(os.Getenv("` + traceVariable + `"), os.O_WRONLY|os.O_APPEND, 0)
	traced      sync.Map
)

// On reports whether fault id is selected. It is called where that fault would have an effect.
func On(id int) bool {
	if trace != nil {
		if _, isKnown := traced.LoadOrStore(id, true); !isKnown {
			trace.WriteString(strconv.Itoa(id) + "\n")
		}
	}
	return id == selected
}

// Force returns condition, unless fault falseID makes it false or fault trueID makes it true.
func Force(falseID, trueID int, condition bool) bool {
	if condition {
		return !On(falseID)
	}
	return On(trueID)
}
`

// skippedDir and skippedFiles get no faults. They implement the Go API and the text of
// error messages, which no example can test.
const skippedDir = "outline"

var skippedFiles = []string{"constructs.go", "error.go", "export.go", "features.go", "highlight.go", "host.go", "suggest.go"}

// build compiles an instrumented xa into dir, and returns the faults that it contains.
func build(dir string) ([]fault, error) {
	var inj injector
	sources := map[string][]byte{faultSwitchDir + "/faultswitch.go": []byte(faultSwitchSource)}
	err := filepath.WalkDir(interpreterDir, func(path string, entry fs.DirEntry, err error) error {
		if err != nil {
			return fmt.Errorf("run this tool in the repository's root: %w", err)
		}
		if entry.IsDir() && entry.Name() == skippedDir {
			return fs.SkipDir
		}
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") || slices.Contains(skippedFiles, entry.Name()) {
			return nil
		}
		source, err := os.ReadFile(path)
		if err != nil {
			return err
		}
		sources[path], err = inj.instrument(path, source)
		return err
	})
	if err != nil {
		return nil, err
	}
	overlay, err := writeOverlay(dir, sources)
	if err != nil {
		return nil, err
	}
	cmd := exec.Command("go", "build", "-overlay", overlay, "-o", dir, "./cmd/xa")
	cmd.Env = append(os.Environ(), "CGO_ENABLED=0")
	if output, err := cmd.CombinedOutput(); err != nil {
		return nil, fmt.Errorf("go build: %w\n%s", err, output)
	}
	return inj.faults, nil
}

// writeOverlay stores sources in dir, and returns the file for go build's -overlay.
func writeOverlay(dir string, sources map[string][]byte) (string, error) {
	replace := map[string]string{}
	for path, source := range sources {
		replace[path] = filepath.Join(dir, fmt.Sprintf("%d.go", len(replace)))
		if err := os.WriteFile(replace[path], source, 0o600); err != nil {
			return "", err
		}
	}
	data, err := json.Marshal(struct{ Replace map[string]string }{replace})
	if err != nil {
		return "", err
	}
	overlay := filepath.Join(dir, "overlay.json")
	return overlay, os.WriteFile(overlay, data, 0o600)
}
