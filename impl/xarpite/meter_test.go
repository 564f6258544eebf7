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
		{open, `{BLOB.of(1): 0}`},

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

		{promised, `"$%.3f(SIN(1)) $%.9f(LOG(10; 2)) $%.2f(2 ^ 0.5)"`},
		{open, `"$%.15f(SIN(1))"`},
		{open, `"$%f(SIN(1))"`},
		{open, `"$%.0f(SIN(PI / 6))"`},
		{open, `"$%.3f(SIN(OUT(COS(1)) ?: 1))"`},
		{open, `"$%.3f(ALSO(SIN(1); OUT))"`},
		{open, `"$%.3f(1 ^ (0 / 0))" !? 0`},

		{promised, `p := PIPE(1 .. 9); [FIRST(p); p | _ * 2]`},
		{promised, `p := PIPE("a", "b"); FIRST(p)`},
		{promised, `[PIPE(1 .. 3 | OUT(_))]`},
		{open, `FIRST(PIPE(1 .. 3 | OUT(_)))`},
		{open, `PIPE(1 .. 3 | OUT(_))`},
		{open, `n := 0; [PIPE(1 .. 3 | n) | n++]`},

		{promised, `a := [1; 2]; [a() | a.1 = 5]; a += 3; [a()]`},
		{open, `a := [1; 2]; [a() | a::pop()]`},
		{open, `a := [1; 2]; [a() | (a += 0; a::pop())]`},
		{open, "a := [0; 0]; a.0 = {`&_`: _ -> a::pop()}{}; &a"},
		{promised, `a := []; a::unshift(1 .. 3)`},
		{open, `a := []; a::unshift(1 .. 3 | $#a)`},
		{promised, `o := {a: 1; b: 2}; (o() | o.c = 3) !? 0`},
		{open, `o := {a: 1}; (o() | o.c = 3) !? 0`},
		{promised, `[7; 8](0.5)`},
		{open, `[7; 8](0.49999999999999994)`},
		{promised, `INVERT({a: 1; b: 2})`},
		{open, `INVERT({a: 1; b: 1})`},
		{promised, `a := []; [a ?= a; 3 ?= 4; NULL ?= NULL]`},
		{open, `3 ?= 3`},
		{open, `"a" & "b" ?= "ab"`},
		{promised, "1::`_+_`(2)"},
		{open, "1::`_+_`() !? 0"},
		{promised, `FIRST(GENERATE(y => y(1) !? 0))`},
		{open, `TAKE(1; GENERATE(y => y(1) !? 0; y(2)))`},

		{promised, `(out!! 1) !: out; : 1 + 2`},
		{open, "(`out`!! 1) !: out"},
		{open, `0 !: : out`},
		{open, `RUN(: a => 1)`},
		{open, `5.!! !? 0`},
		{promised, `"$out!!" !: out`},
		{open, `"$out!! 1 b" !: out`},
		{open, `"$out!!," !: out`},
		{open, `"$out!! (" !: out`},

		{promised, `LAUNCH(=> LAUNCH2(1)::await())::await()`},
		{open, `a := LAUNCH2(1); LAUNCH2(2); a::await()`},
		{open, `p := PROMISE.new(); LAUNCH(=> p::complete(); OUT(1)); p::await()`},
		{open, `LAUNCH2(1); ERR(2)`},
		{open, `LAUNCH2(1); 1 + NULL`},
		{open, `LAUNCH2(1); FIRST(PIPE(1))`},
		{open, `GENERATE(y => LAUNCH2(y(1))::await())`},

		{promised, `f := n -> n && f(n - 1); f(50)`},
		{open, `f := n -> n && f(n - 1); f(500)`},
		{open, `f := () -> f(); f() !? 0`},
		{promised, strings.Repeat("[", 20) + strings.Repeat("]", 20)},
		{open, strings.Repeat("[", 21) + strings.Repeat("]", 21)},
		{promised, strings.Repeat("1 + ", 90) + "1"},
		{open, strings.Repeat("1 + ", 110) + "1"},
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
