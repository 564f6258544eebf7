package runner

import (
	"context"
	"fmt"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/runner/internal/process"
	"github.com/xa-conform/xa-conform/spec"
)

// auditPrelude is bash code that goes before a script. It discards the script's output,
// and prints these lines instead:
//
//   - "missing NAME" for each command that bash cannot find
//   - "failed STATUS" for each command that fails, even inside a pipeline
//
// A status above 128 comes from a signal, as in `yes | head`, and is not reported.
// File descriptor 62 keeps the original stdout; any unused number would work.
const auditPrelude = `exec 62>&1 >/dev/null 2>&1
command_not_found_handle() { builtin echo "missing $1" >&62; return 127; }
export -f command_not_found_handle
set -o errtrace -o pipefail
trap 'xa_conform_status=$?; ((xa_conform_status > 128)) || builtin echo "failed $xa_conform_status" >&62' ERR
`

// audit looks for failures that an example's output and exit status do not show. It runs
// each candidate after auditPrelude and the earlier commands of its shared shell. That
// needs a run of its own, because pipefail can change what an example prints.
// It returns a map from the id of each refused candidate to the reason.
func (u updater) audit(ctx context.Context, candidates []spec.Example) (map[string]string, error) {
	var scripts []spec.Example
	for _, e := range candidates {
		if argv, isPlain := e.PlainCall(); isPlain && u.workspace.Has(argv[0]) && len(e.Before) == 0 {
			continue // a single call cannot hide a failure: its exit status shows it
		}
		x := executionOf(&e)
		steps := x.steps()
		scripts = append(scripts, spec.Example{
			ID:      e.ID,
			Command: auditPrelude + strings.Join(steps, "\n"),
			Status:  e.Status,
			Timeout: u.runner.timeoutOf(x) * time.Duration(len(steps)),
		})
	}
	audited, err := u.run(ctx, scripts)
	refusals := map[string]string{}
	for _, result := range audited.Results {
		refusals[result.ID] = u.auditRefusal(result)
	}
	return refusals, err
}

// auditRefusal says why the result of an audit forbids an update, or returns "".
func (u updater) auditRefusal(result Result) string {
	failure := ""
	for line := range strings.Lines(result.outcome.output) {
		switch event, detail, _ := strings.Cut(strings.TrimSpace(line), " "); event {
		case "missing":
			return fmt.Sprintf("the command %s was not found; --alias %[1]s=PROGRAM supplies it", detail)
		case "failed":
			failure = "a command failed with exit status " + detail
		}
	}
	for _, call := range result.outcome.calls {
		if call.Kind == process.Exited && call.Status != 0 {
			failure = fmt.Sprintf("%s failed with exit status %d", call.Name, call.Status)
		}
	}
	if failure == "" || u.runner.ForceUpdate || expectsFailure(result.example) {
		return ""
	}
	return failure + ", in this example or earlier in its shell; if that is right, use --force"
}
