package xarpite_test

import "testing"

// The specification leaves these points open, so its pages cannot test them. The
// reference answers as the native and JVM engines do, or accepts what they refuse.
func TestAnswersOnOpenPointsOfTheCoreLanguage(t *testing.T) {
	for _, c := range []struct{ script, want string }{
		{`[3 ?= 3; "a" ?= "a"; 1 ?= 1; (n := 3; n ?= n); 3 !?= 3]`, "[FALSE;FALSE;TRUE;TRUE;TRUE]"},
		{`[0 !: : out; (: a -> a)(1); RUN(: a => 2); (!! 3) !? (: e => e)]`, "[0;1;2;3]"},
		{"(`out`!! 1) !: out", "1"},
		{`"$out!! 1 b" !: out`, "1"},
		{`[7; 8](0.49999999999999994)`, "7"},
		{`a := [1; 2; 3; 4]; [a() | (a::pop(); _)]`, "[1;2]"},
		{`a := [1; 2]; [a() | (_ < 3 && a::push(_ + 2); _)]`, "[1;2;3;4]"},
		{`a := [1; 2]; a::unshift(a()); a`, "[1;2;1;2]"},
		{`o := {a: 1}; (o() | o.b = 2) !? "refused"`, "refused"},
		{`$#{1 .. 3 | (_,): 0}`, "3"},
		{`[TAKE(1; GENERATE(y => 1 .. 3 | y(_) !? 0))]`, "[1;2;3]"},
		{`[GENERATE(y => LAUNCH2(1 .. 2 | y(_))::await()) >> TAKE[5]]`, "[1;2]"},
		{`n := 0; p := PIPE(1 .. 100 | ++n); FIRST(p); n`, "66"},
		{`p := PIPE(1 .. 6); [[1 .. 2 | LAUNCH2([p])]()::await()]`, "[[1;3;4;5;6];[2]]"},
		{`log := []; LAUNCH2(1 .. 3 | (log += _; SLEEP())); log += FIRST(PIPE("p")); log`, "[1;2;p]"},
		{`FIRST(PIPE(LOOP | (SLEEP(1); "the producer does not keep the program alive")))::take(3)`, "the"},
		{`log := []; a := LAUNCH2(log += 1); LAUNCH2(log += 2); a::await(); log += 3; log`, "[1;2;3]"},
	} {
		expect(t, nil, []string{"xa", c.script}, c.want+"\n", 0)
	}
}
