package workspace

import (
	"context"
	"errors"
	"os"
	"slices"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/runner/internal/relay"
)

// A Shell runs commands in bash, with the relays first on PATH.
type Shell struct {
	Timeout time.Duration // for each command
}

// scriptFile, in a CaseDir, holds a script that is too long for bash -c.
const scriptFile = "script.sh"

// inCaseDir returns the shell word for a file in the CaseDir.
func inCaseDir(name string) string { return `"$` + relay.DirVariable + `/` + name + `"` }

// Run runs one command.
func (s Shell) Run(ctx context.Context, d *CaseDir, command string) (Record, error) {
	return s.run(ctx, d, command, "")
}

// run executes script in bash. For stepMarker, see process.Options.
func (s Shell) run(ctx context.Context, d *CaseDir, script, stepMarker string) (Record, error) {
	if len(script) > maxArgument {
		if err := os.WriteFile(d.file(scriptFile), []byte(script), 0o600); err != nil {
			return Record{}, err
		}
		script = ". " + inCaseDir(scriptFile)
	}
	// A relay is called through this link, so it can find the CaseDir from its own path.
	// The log is created in advance, so a missing log means that the example removed it.
	relays := d.file(relay.BinDir)
	if err := errors.Join(os.Symlink(d.workspace.bin(), relays), os.WriteFile(d.file(relay.LogFile), nil, 0o666)); err != nil {
		return Record{}, err
	}
	options := process.Options{Timeout: s.Timeout, Tag: d.tag(), StepMarker: stepMarker, HasBackground: d.hasUnfinishedCall}
	options.BeforeStop = func() { _ = os.WriteFile(d.file(relay.StopFile), nil, 0o666) }
	output, end, err := process.Supervise(ctx, options, func(output *os.File) (process.Job, error) {
		return d.startProcess(d.workspace.bash, []string{"bash", "-c", script}, d.environment(relays), output)
	})
	return d.record(output, end), err
}

func (d *CaseDir) hasUnfinishedCall() bool {
	calls, _ := relay.ReadLog(d.Root) // CaseDir.record reads the log again and reports any error
	return slices.ContainsFunc(calls, func(call relay.Call) bool { return call.Kind == process.Unfinished })
}
