// Package ops holds the rule of each operator, conversion and call, once. The
// comment above a rule names its section in spec/en.
//
// The rules are methods of [Runtime], which compiled code and the builtins both
// call. A rule handles the built-in types itself, and calls a hook through
// [Runtime.Send] for any other value.
package ops

import (
	"context"
	"io"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/scheduler"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

type (
	Value = value.Value
	Yield = value.Yield
)

var null Value

// A Runtime is the state of one run. Coroutines take turns, so it has no locks.
type Runtime struct {
	Classes   [value.NumClasses]*value.Object
	Math      *value.Object // MATH, whose keys are left open as a class's are
	Frames    value.FramePool
	Scheduler *scheduler.Scheduler
	Output    *output.Buffer

	// Mutations counts the changes to variables, containers and promises. It is
	// complete only in a metered run.
	Mutations int

	namedStreams   value.Numbering // see streamName
	messageWasRead bool            // see value.Message
}

// NewRuntime returns a runtime whose classes have no methods yet.
func NewRuntime(ctx context.Context, stdout, stderr io.Writer, maxDepth int) *Runtime {
	rt := &Runtime{Output: &output.Buffer{Stdout: stdout, Stderr: stderr}}
	rt.Scheduler = scheduler.New(ctx, rt.Output, maxDepth)
	rt.Output.Run = rt.Scheduler
	root := value.NewObject(nil, 0)
	for class := range rt.Classes {
		rt.Classes[class] = value.NewObject(root, 0)
	}
	rt.Classes[value.ValueClass] = root
	return rt
}
