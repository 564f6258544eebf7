package xarpite_test

import (
	"context"
	"errors"
	"io"
	"math/big"
	"slices"
	"sync"
	"testing"
	"testing/synctest"
	"time"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func TestEvalConvertsValues(t *testing.T) {
	got, err := xarpite.Interpreter{}.Eval(t.Context(), `NULL, TRUE, 1, 1.5, 9999999999, "\ud800", UTF8("a"), [], {k: 1, 2}, /x/`)
	want := []any{nil, true, 1, 1.5, big.NewInt(9999999999), "\uFFFD", []byte("a"), []any{}, map[string]any{"k": []any{1, 2}}, "/x/"}
	if diff := cmp.Diff(want, got, cmp.Comparer(func(a, b *big.Int) bool { return a.Cmp(b) == 0 })); diff != "" || err != nil {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}
}

func TestZeroHostReachesNothing(t *testing.T) {
	got, err := xarpite.Interpreter{}.Eval(t.Context(), `
		\EXISTS("/"), \WRITE("/x"; 1), \USE("/x"), \BASH(":"), \FETCH("http://127.0.0.1:1/") | _() !? (e => e.message::drop(31))
	`)
	if diff := cmp.Diff([]any{"files", "files", "files", "processes", "network"}, got); diff != "" || err != nil {
		t.Errorf("error %v; (-want +got):\n%s", err, diff)
	}
}

func TestExitAndThrow(t *testing.T) {
	if err := (xarpite.Interpreter{}).Run(t.Context(), `LAUNCH(=> EXIT(3) !? 0); SLEEP(1000000)`); err != xarpite.ExitError(3) {
		t.Errorf("EXIT in a coroutine: got %v", err)
	}
	failure, ok := errors.AsType[*xarpite.Error](xarpite.Interpreter{}.Run(t.Context(), "\n !! [1]"))
	if !ok || !failure.Thrown || failure.Error() != "-:2:2: [1]" {
		t.Errorf("a throw: got %+v", failure)
	}
}

// synctest also fails the test if a goroutine outlives its run.
func TestCancellation(t *testing.T) {
	for _, script := range []string{
		"SLEEP(1000000)", "FIRST(INL)", "p := PIPE(LOOP); FIRST(p); 1 .. 9 | LAUNCH(=> SLEEP(1000000) !? 0); 1",
	} {
		synctest.Test(t, func(t *testing.T) {
			ctx, cancel := context.WithTimeout(t.Context(), time.Second)
			defer cancel()
			stdin, _ := io.Pipe()
			defer stdin.Close()
			if err := (xarpite.Interpreter{Host: xarpite.Host{Stdin: stdin}}).Run(ctx, script); !errors.Is(err, context.DeadlineExceeded) {
				t.Errorf("%s: got %v", script, err)
			}
		})
	}
	for _, busy := range []string{"LOOP", "WHILE2(TRUE; 0)", "f := n -> n > 99 || f(n + 1) && f(n + 1); f(0)", "LOOP | SLEEP()"} {
		ctx, cancel := context.WithCancel(t.Context())
		host := xarpite.Host{Stdout: writerFunc(func(p []byte) (int, error) { cancel(); return len(p), nil })}
		if err := (xarpite.Interpreter{Host: host}).Run(ctx, "OUT(1); "+busy+";"); !errors.Is(err, context.Canceled) {
			t.Errorf("%s: got %v", busy, err)
		}
	}
}

// Under -race this shows both that coroutines take turns and that runs share nothing.
func TestCoroutinesInConcurrentRuns(t *testing.T) {
	var runs sync.WaitGroup
	for range 4 {
		runs.Go(func() {
			got, err := xarpite.Interpreter{Host: xarpite.System()}.Eval(t.Context(), `
				total := 0
				work := PIPE(1 .. 200 | (_ %% 20 && SLEEP(1); _))
				workers := [1 .. 8 | LAUNCH(=> work | (total += _ * $#LT; _ %% 50 ? BASH(":") : SLEEP()))]
				workers()::await()
				total
			`)
			if got != 20100 || err != nil {
				t.Errorf("got %v, %v", got, err)
			}
		})
	}
	runs.Wait()
}

func TestUnused(t *testing.T) {
	unused := xarpite.Unused([][]string{
		{"xa", "-q", `{SUM: 1}.MAX; COUNT(a::push(BLOB.of(1)) + 2); "MIN"`},
		{"xarpite", "SORT"},
		{"xa", "FIRST("},
	})
	for name, want := range map[string]bool{
		"COUNT": false, "::push": false, "BLOB.of": false, "a + b": false,
		"SUM": true, "MAX": true, "MIN": true, "SORT": true, "FIRST": true, "::pop": true, "+a": true,
	} {
		if got := slices.ContainsFunc(unused, func(f xarpite.Feature) bool { return f.Name == name }); got != want {
			t.Errorf("%s: unused is %v, want %v", name, got, want)
		}
	}
}
