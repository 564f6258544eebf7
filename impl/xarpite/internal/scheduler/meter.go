package scheduler

import (
	"errors"
	"math"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// This file counts the steps of a run, and reports when the run depends on
// something that the language leaves open. Tools ask for both; xa asks for neither.
//
// A metered run keeps its interrupted flag set. Every loop and call already
// tests that flag, so a run that is not metered pays nothing for a counter.

// ErrTooManySteps is the cause that ends a run whose budget is used up.
var ErrTooManySteps = errors.New("the script takes too many steps")

// unitsPerStep is how many bytes, elements or entries of bulk work make one step.
const unitsPerStep = 64

type meter struct {
	metered         bool
	steps, maxSteps int
	onUnspecified   func()
	inexact         *[]float64 // not nil during CollectInexact
}

// Meter must be called before the program is compiled. The run ends after
// maxSteps steps, unless that is 0. onUnspecified may be nil.
func (s *Scheduler) Meter(maxSteps int, onUnspecified func()) {
	if maxSteps <= 0 && onUnspecified == nil {
		return
	}
	if maxSteps <= 0 {
		maxSteps = math.MaxInt
	}
	s.meter = meter{metered: true, maxSteps: maxSteps, onUnspecified: onUnspecified}
	s.Interrupt()
}

// Metered reports whether the run counts its steps. Code that only looks for
// open points can be skipped if it does not.
func (s *Scheduler) Metered() bool { return s.metered }

// Steps returns how many steps a metered run has taken.
func (s *Scheduler) Steps() int { return s.steps }

// Unspecified reports that the program depends on what the language leaves open.
func (s *Scheduler) Unspecified() {
	if s.onUnspecified != nil {
		s.onUnspecified()
	}
}

// Inexact reports that x is a result whose last digits are left open. It is like
// Unspecified, except during CollectInexact.
func (s *Scheduler) Inexact(x float64) {
	if s.inexact == nil {
		s.Unspecified()
		return
	}
	*s.inexact = append(*s.inexact, x)
}

// CollectInexact runs code in f, and also returns the numbers that were given to Inexact
// meanwhile. The caller must call Unspecified if their last digits can be seen.
func (s *Scheduler) CollectInexact(code value.Code, f *value.Frame) (v value.Value, inexact []float64, err error) {
	// In a nested call, or in another coroutine, the numbers go to the first caller.
	if s.inexact == nil {
		s.inexact = &inexact
		defer func() { s.inexact = nil }()
	}
	v, err = code(f)
	return v, inexact, err
}

// Step is Poll for a step that handles v, and so costs more if v is large.
func (s *Scheduler) Step(v value.Value) error {
	if s.interrupted.Load() {
		return s.stepSlowly(v)
	}
	return nil
}

func (s *Scheduler) stepSlowly(v value.Value) error {
	if err := s.Charge(v.Size()); err != nil {
		return err
	}
	return s.handleInterrupt()
}

// Charge counts one step, and bulk work on size bytes, elements or entries.
// The result of each expression is charged already. So only an operation whose
// work can be far larger than its operands calls Charge, before it does the work.
func (s *Scheduler) Charge(size int) error {
	if !s.metered {
		return nil
	}
	return s.charge(size)
}

// charge stands apart so that Charge is inlined.
func (s *Scheduler) charge(size int) error {
	steps := 1 + max(size, 0)/unitsPerStep
	if steps > s.maxSteps-s.steps {
		s.steps = s.maxSteps
		return s.Halt(ErrTooManySteps)
	}
	s.steps += steps
	return nil
}
