package explore

import (
	"context"
	"slices"
	"strings"
	"time"

	"github.com/xa-conform/xa-conform/impl/generate"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// A difference is a program on which the implementation differs from the reference.
type difference struct {
	program *generate.Program
	symptom Symptom
	example *Example // nil if the program has run only in a script from Generator.Join
}

// An Example is a command line on which the implementation differs.
type Example struct {
	Argv     []string
	Expected string
	Actual   runner.Ending

	// Uncaught is what the implementation prints when the `!?` handler at the end of
	// Argv is removed. It is set only for WrongError, where that handler hides the
	// text of the error.
	Uncaught string
}

// A caller runs programs on the implementation. A call is one run of the
// implementation's executable. It runs one program, or many that are joined.
type caller struct {
	generator *generate.Generator
	session   *runner.Session
	timeout   time.Duration // of a call that runs one program

	startupTime    time.Duration // how long the implementation takes for a tiny script
	canJoin        bool          // the implementation can run the scripts of Generator.Join
	useFullTimeout bool          // never use a shortened time-out
}

// calibrate sets startupTime and canJoin, by running a short sample joined with itself.
// It tries several samples, since the implementation may have a bug in any one of them.
func (c *caller) calibrate(ctx context.Context, samples []*generate.Program) error {
	const maxTries = 5
	c.startupTime = c.timeout
	samples = slices.SortedStableFunc(slices.Values(samples), compareLength)
	for _, p := range samples[:min(maxTries, len(samples))] {
		start := time.Now()
		end, err := c.session.Call(ctx, c.generator.Join([]*generate.Program{p, p}), c.timeout)
		if err != nil {
			return err
		}
		c.startupTime = min(c.startupTime, time.Since(start))
		c.canJoin = slices.Equal(c.generator.Split(end.Output), []string{p.JoinedOutput(), p.JoinedOutput()})
		// startupTime keeps its initial value until a sample ends before the time-out.
		everySampleTimedOut := end.TimedOut && c.startupTime == c.timeout
		if c.canJoin || everySampleTimedOut {
			return nil
		}
	}
	return nil
}

func compareLength(a, b *generate.Program) int { return len(a.String()) - len(b.String()) }

// timeoutFor returns the time-out for a call that runs the given number of programs.
// It is usually far shorter than the user's time-out, since shrinking a hang takes many
// calls that hang. A hang is reported only if it also exceeds the user's time-out.
func (c *caller) timeoutFor(programs int) time.Duration {
	const (
		minimum            = time.Second
		startupsPerCall    = 10
		programsPerStartup = 4 // each group of this many programs adds one startupTime
	)
	full := c.timeout * time.Duration(programs)
	if c.useFullTimeout {
		return full
	}
	return min(minimum+c.startupTime*time.Duration(startupsPerCall+programs/programsPerStartup), full)
}

// compare runs the programs in as few calls as it can, and returns the differences in order.
func (c *caller) compare(ctx context.Context, programs []*generate.Program) (found []difference, err error) {
	if len(programs) == 0 {
		return nil, nil
	}
	if i := slices.IndexFunc(programs, func(p *generate.Program) bool { return p.Mode() != programs[0].Mode() }); i > 0 {
		return c.compareSplitAt(ctx, programs, i)
	}
	outputs, err := c.runJoined(ctx, programs)
	if err != nil {
		return nil, err
	}
	for i, output := range outputs {
		p := programs[i]
		if spec.Normalize(output) != spec.Normalize(p.JoinedOutput()) {
			symptom := symptomOf(p.IsRefused(), c.generator.IsRefusal(output), p.JoinedOutput(), output)
			found = append(found, difference{program: p, symptom: symptom})
		}
	}
	var more []difference
	switch rest := programs[len(outputs):]; {
	case len(rest) == 0:
	case len(programs) == 1:
		var d *difference
		if d, err = c.compareAlone(ctx, programs[0], c.timeoutFor(1)); d != nil {
			more = append(more, *d)
		}
	case len(outputs) == 0: // any program may have ended the call, so bisect
		more, err = c.compareSplitAt(ctx, rest, len(rest)/2)
	default: // rest[0] probably ended the call
		more, err = c.compareSplitAt(ctx, rest, 1)
	}
	return append(found, more...), err
}

// compareSplitAt compares programs[:i] and then programs[i:].
func (c *caller) compareSplitAt(ctx context.Context, programs []*generate.Program, i int) ([]difference, error) {
	found, err := c.compare(ctx, programs[:i])
	if err != nil {
		return nil, err
	}
	more, err := c.compare(ctx, programs[i:])
	return append(found, more...), err
}

// runJoined runs programs of one API version in one call, and returns the output of each,
// up to the first that did not finish.
func (c *caller) runJoined(ctx context.Context, programs []*generate.Program) ([]string, error) {
	if !c.canJoin {
		return nil, nil
	}
	end, err := c.session.Call(ctx, c.generator.Join(programs), c.timeoutFor(len(programs)))
	if err != nil {
		return nil, err
	}
	outputs := c.generator.Split(end.Output)
	if len(outputs) > len(programs) || len(outputs) == len(programs) && !succeeded(end) {
		return nil, nil // something went wrong, and the output does not show in which program
	}
	return outputs, nil
}

func succeeded(end runner.Ending) bool { return end.Abnormal == "" && end.Status == 0 }

// uncaughtThrowPrefix starts the line that the language prints for an uncaught
// throw. In API version 4 that line is the only sign of one, since the exit status is 0.
const uncaughtThrowPrefix = "ERROR"

// compareAlone runs p by itself, with the command lines that Page would show for it.
// It returns nil if the implementation agrees with the reference.
func (c *caller) compareAlone(ctx context.Context, p *generate.Program, timeout time.Duration) (*difference, error) {
	// A program that ends in an error has two command lines. If the first gives the
	// expected output, the implementation has raised an error too, and wasCaught is true.
	wasCaught := false
	for argv, expected := range p.Examples() {
		end, err := c.session.Call(ctx, argv, timeout)
		if err != nil {
			return nil, err
		}
		if succeeded(end) && spec.Normalize(end.Output) == spec.Normalize(expected) {
			wasCaught = true
			continue
		}
		d := &difference{program: p, example: &Example{Argv: argv, Expected: expected, Actual: end}}
		switch {
		case end.TimedOut:
			d.symptom = Hangs
		case end.Abnormal != "":
			d.symptom = Crashes
		default:
			fails := wasCaught || end.Status != 0 || strings.Contains("\n"+end.Output, "\n"+uncaughtThrowPrefix)
			d.symptom = symptomOf(p.IsRefused(), fails, expected, end.Output)
		}
		return d, nil
	}
	return nil, nil
}

// addErrorText sets d.example.Uncaught, if the example hides the text of an error.
func (c *caller) addErrorText(ctx context.Context, d *difference) error {
	if d.symptom != WrongError || !succeeded(d.example.Actual) {
		return nil
	}
	argv := slices.Clone(d.example.Argv)
	argv[len(argv)-1] = d.program.Script()
	end, err := c.session.Call(ctx, argv, c.timeout)
	d.example.Uncaught = end.Output
	return err
}
