package watch

import (
	"context"
	"os/exec"
	"strings"
	"testing"
	"time"
)

func TestWait(t *testing.T) {
	// Each key is a shell command. The value says whether Wait must report a change.
	for change, wantChange := range map[string]bool{
		"echo 2 >new; mv new docs/a.md":                     true,
		"mkdir -p docs/b/c; sleep 0.1; echo >docs/b/c/d.md": true,
		"cp -p build/prog new; mv new build/prog":           true,
		"rm docs/a.md": true,
		"rm -r build; sleep 0.1; mkdir build; echo built >build/prog": true,
		"chmod +x build/prog":       true,
		"echo 2 >>elsewhere/target": true,
		"echo built >later/target":  true,
		"echo >docs/a.md.swp; echo >build/log; mv docs/a.md b; mv b docs/a.md": false,
	} {
		t.Run(change, func(t *testing.T) {
			t.Parallel()
			dir := t.TempDir()
			shell := func(script string) {
				if output, err := exec.Command("bash", "-ec", `cd "$0"; `+script, dir).CombinedOutput(); err != nil {
					t.Fatalf("%v: %s", err, output)
				}
			}
			shell("mkdir docs build elsewhere; touch docs/a.md build/prog elsewhere/target; ln -s elsewhere/target link")
			shell("mkdir later; ln -s later/target dangling")
			isPage := func(path string, isDir bool) bool { return isDir || strings.HasSuffix(path, ".md") }
			w, err := New([]Root{
				{Path: dir + "/docs", Includes: isPage},
				{Path: dir + "/build/prog"},
				{Path: dir + "/link"},
				{Path: dir + "/dangling"},
			})
			if err != nil {
				t.Fatal(err)
			}
			defer w.Close()
			shell(change)
			// If no change is expected, the test always waits for the timeout, so keep it short.
			timeout := 3 * settleTime
			if wantChange {
				timeout = time.Minute
			}
			ctx, cancel := context.WithTimeout(t.Context(), timeout)
			defer cancel()
			if err := w.Wait(ctx); (err == nil) != wantChange {
				t.Errorf("Wait returned %v; want a change: %t", err, wantChange)
			}
		})
	}
}
