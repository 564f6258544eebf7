package xarpite_test

import (
	"errors"
	"sort"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func TestMaxStepsEndsEveryKindOfWork(t *testing.T) {
	for _, script := range []string{
		`LOOP;`,
		`WHILE2(TRUE; 0)`,
		`WHILE(TO_ARRAY[1]; NOP)`,
		`(LOOP;) !? "caught"`,
		`LOOP | (LOOP;) !? 0`,
		`f := n -> n > 90 || f(n + 1) && f(n + 1); f(0)`,
		`LAUNCH(=> LOOP | SLEEP();); LAUNCH(=> LOOP | SLEEP();)`,
		`PIPE(LOOP);`,
		`$#("x" * 10000000)`,
		`$#([0] * 10000000)`,
		`s := "x"; 1 .. 28 | s = s & s; 0`,
		`a := [0]; 1 .. 24 | a = a + a; 0`,
		`a := [0]; 1 .. 40 | a = [a; a]; &a`,
		`a := [0]; 1 .. 40 | a = [a; a]; $&a`,
		`a := [[0] * 1000] * 1000; $#&a`,
		`a := ["x" * 10000] * 10000; $#JOIN(a())`,
	} {
		err := xarpite.Interpreter{MaxSteps: 10_000}.Run(t.Context(), script)
		if !errors.Is(err, xarpite.ErrTooManySteps) {
			t.Errorf("%s: got %v", script, err)
		}
	}
}

func TestStepsDoNotDependOnTheClock(t *testing.T) {
	const script = `[1 .. 3 | LAUNCH(=> SLEEP(1); OUT(_); _ * _)]()::await() >> SUM`
	succeeds := func(maxSteps int) bool {
		return xarpite.Interpreter{MaxSteps: maxSteps}.Run(t.Context(), script) == nil
	}
	needed := 1 + sort.Search(1000, func(n int) bool { return succeeds(n + 1) })
	for range 10 {
		if succeeds(needed-1) || !succeeds(needed) {
			t.Fatalf("the script does not always take %d steps", needed)
		}
	}
}

// Each script that depends on an open point stands beside one that does not.
func TestOnUnspecified(t *testing.T) {
	const open, promised = true, false
	for _, c := range []struct {
		want   bool
		script string
	}{
		{promised, `[1; "a"; {b: NULL}; /c/]`},
		{open, `&[NOP]`},
		{open, `PROMISE.new()`},
		{promised, `{}.(1, 2)`},
		{open, `{(1, 2): 0}`},

		{promised, `1 + NULL`},
		{promised, `(1 + NULL) !? (e => e ?= ERROR)`},
		{promised, `(1 + NULL) !? (e => e.message ?= STRING)`},
		{promised, `ERROR.throwNativeError("mine") !? (e => e.message)`},
		{open, `(1 + NULL) !? (e => "$e")`},
		{open, `(1 + NULL) !? (e => e.message)`},

		{promised, `NOP::missing() !? 0`},
		{promised, `ARRAY::missing() !? 0`},
		{promised, `ABS() !? (e => kept := [e]; kept.0 ?= STRING)`},
		{promised, `ABS() !? (e => !! e)`},
		{promised, `(!! "mine") !? (e => e)`},
		{open, `ABS() !? (e => e)`},
		{open, `ABS() !? (e => $#e > 5)`},
		{open, `(ABS() !? (e => !! e)) !? (e => [e] >> JSON)`},
		{open, `TRY2(ABS())::awaitException() == "Usage"`},

		{promised, `[3 ?= INT; PARENT([]) == ARRAY; BLOB.of(1); (@MATH; PI); ARRAY{k: 1}]`},
		{open, `KEYS(ARRAY)`},
		{open, `VALUES(MATH)`},
		{open, `&PARENT(1)`},
		{open, `{} + BLOB >> KEYS`},

		{promised, `p := PIPE(1 .. 9); [FIRST(p); p | _ * 2]`},
		{promised, `p := PIPE("a", "b"); FIRST(p)`},
		{promised, `[PIPE(1 .. 3 | OUT(_))]`},
		{open, `FIRST(PIPE(1 .. 3 | OUT(_)))`},
		{open, `PIPE(1 .. 3 | OUT(_))`},
		{open, `n := 0; [PIPE(1 .. 3 | n) | n++]`},

		{promised, `f := n -> n && f(n - 1); f(50)`},
		{open, `f := n -> n && f(n - 1); f(500)`},
		{open, `f := () -> f(); f() !? 0`},
		{promised, strings.Repeat("[", 40) + strings.Repeat("]", 40)},
		{open, strings.Repeat("[", 60) + strings.Repeat("]", 60)},
		{promised, strings.Repeat("1,", 200)},
		{open, strings.Repeat("1,", 201)},
		{open, strings.Repeat("1;", 300)},
		{open, `XA("(" * 20000) !? 0`},
		{open, `a := []; a::push(a); $&a !? 0`},
		{open, `("ab" * 2000000000) !? 0`},
		{open, `[0] * 2000000000`},
		{open, `PROMISE.new()::await()`},
	} {
		told := false
		err := xarpite.Interpreter{OnUnspecified: func() { told = true }}.Run(t.Context(), c.script)
		if told != c.want {
			t.Errorf("%s: OnUnspecified was called: %v, want %v (error: %v)", c.script, told, c.want, err)
		}
	}
}
