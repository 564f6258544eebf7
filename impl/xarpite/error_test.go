package xarpite_test

import (
	"errors"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func TestErrorShowsItsLine(t *testing.T) {
	expect(t, nil, []string{"xa", "OUT(0)\r\n\t合計 := 1; 合計 + SUMM(2)"}, `0
ERROR: unknown name SUMM; did you mean SUM?
  at -:2:16
     合計 := 1; 合計 + SUMM(2)
                       ^
`, 1)
}

func TestNativeErrors(t *testing.T) {
	for _, c := range [][2]string{
		{"1 +", "1:4: syntax error: expected an expression, found the end of the script"},
		{"f(1;\n[2)", "2:3: syntax error: expected an operator or ], found ')'"},
		{"1 + (2", "1:5: syntax error: this ( is never closed"},
		{"1 2", "1:3: syntax error: expected an operator or the end of the statement, found '2'"},
		{"x := 'abc", "1:6: syntax error: this string is never closed"},
		{"1 /* a /* b */", "1:3: syntax error: this comment is never closed"},
		{"a ? b", "1:6: syntax error: expected the : of a conditional"},
		{"x := :\n  1 + * / 2\nx", "2:9: syntax error: this regular expression is never closed"},
		{`"5 $ each"`, "1:4: syntax error: a name, a literal or brackets must follow $"},
		{`"$//"`, "1:3: syntax error: expected an expression"},
		{`"\q"`, "1:2: syntax error: unknown escape"},
		{`"$%.2d(1)"`, "1:2: only the conversion f takes a precision"},
		{`"$%9999999999d(1)"`, "1:4: syntax error: a width or precision is at most"},
		{"/(/", "1:1: malformed regular expression: missing closing )"},
		{"total := 1; totla", "1:13: unknown name totla; did you mean total?"},
		{"@{colour: 1}; color", "1:15: unknown name color; did you mean colour?"},
		{"1 +\u3000x", `1:4: unknown name "\u3000x"`},
		{"count := 1; cuont = 2", "1:13: no variable cuont is declared; := declares one; did you mean count?"},
		{"(brake!! 1) !: break", "1:2: unknown label brake"},
		{"x := 1", "1:3: a declaration is a statement and has no value"},
		{"x := x + 1; x", "1:6: x is read before its declaration has given it a value"},
		{"1 | (x => x)", "1:8: => belongs after |"},
		{`{"x" * 300}`, "not " + strings.Repeat("x", 200) + "..."},
		{"1 + [2]", "1:3: INT + ARRAY is not defined"},
		{"a := [1]; a(3) = 0", "1:12: index 3 is outside an array of length 1"},
		{"[]::pop()", "1:8: the array is empty"},
		{`READL("nothing")`, `1:1: cannot open "nothing": no such file or directory`},

		{"f := n -> f(n + 1) + 1; f(0)", "1:12: recursion is deeper than 100000 levels"},
		{"s := 1, s; COUNT(s)", "1:7: recursion is deeper"},
		{`\a := () -> a; a`, "1:13: recursion is deeper"},
		{"{a := b; b := a}", ": recursion is deeper"},
		{"o := {`&_`: x -> x}{}; &o", "1:24: recursion is deeper"},
		{"p := {}; o := p{}; p.`_(__)` = o; o()", "1:36: a call is passed on through more than 1000 objects"},
		{"a := [0]; a::push(a); a", "1:1: this ARRAY contains itself"},
		{"o := {}; o.o = o; $&o", "1:19: this OBJECT contains itself"},
		{"a := []; a += a; BLOB.of(a)", "1:25: this ARRAY contains itself"},
		{strings.Repeat("(", 1_000_000), "1:10002: syntax error: nested more than 10000 deep"},
		{strings.Repeat("[:\n ", 100_000), ": syntax error: nested more than 10000 deep"},
		{strings.Repeat("[:\n ", 200) + "1 2", "201:4: syntax error: expected an operator or ]"},
		{strings.Repeat(`"$!!`, 20_000) + "(", ": syntax error"},
		{strings.Repeat("- ", 1_000_000) + "1", "1:20003: syntax error: nested more than 10000 deep"},
		{strings.Repeat("1+", 300_000) + "1", ": this expression chains more than 200000 operators"},
		{`$*("[" * 5000000)`, "1:1: JSON is nested more than 10000 deep"},
		{`REGEX.new("(" * 1000000)`, "1:10: malformed regular expression: its groups are nested more than 1000 deep"},
		{`"ab" * 2000000000`, "1:6: a string or blob cannot be larger than 512 MiB"},
		{`[0] * 2000000000`, "1:5: an array cannot hold more than 33554432 items"},
		{"1 .. 200001 | LAUNCH(NOP); 0", "1:21: more than 200000 coroutines are unfinished"},
		{"PROMISE.new()::await() !? 0", "1:21: deadlock"},
		{"p := PROMISE.new(); LAUNCH(=> p::await()); 1", "1:39: deadlock"},
		{"[PIPE(GENERATE(y => LAUNCH(=> y(1))::await()))]", "1:32: yield was called from another coroutine"},
		{"LAUNCH(=> LOOP | SLEEP(1);); SLEEP(1); 1 + NULL", "1:42: INT + NULL is not defined"},
		{"p := PIPE((p,)); [p]", ": deadlock"},
		{"f := () -> PIPE(f(),); [f()]", ": recursion is deeper"},
	} {
		host := xarpite.System()
		host.Stdout, host.Stderr, host.Dir = nil, nil, t.TempDir()
		err := xarpite.Interpreter{Host: host}.Run(t.Context(), c[0])
		if failure, ok := errors.AsType[*xarpite.Error](err); !ok || failure.Thrown || !strings.Contains(failure.Error(), c[1]) {
			t.Errorf("%.60q: got %v, want a native error with %q", c[0], err, c[1])
		}
	}
}

func TestLimitsAreAboveRealUse(t *testing.T) {
	for script, want := range map[string]string{
		"f := n -> n == 0 ? 0 : 1 + f(n - 1); f(50000)":                    "50000",
		"f := n -> n == 0 ? E : (n, f(n - 1)); COUNT(f(10000))":            "10000",
		"$#" + strings.Repeat("[(", 200) + "0" + strings.Repeat(")]", 200): "1",
		"COUNT(" + strings.Repeat("0,", 100_000) + ")":                     "100000",
		strings.Repeat("(", 10_000) + "7" + strings.Repeat(")", 10_000):    "7",
		`$#$*("[" * 10000 & "]" * 10000)`:                                  "1",
		"1 .. 200000 | LAUNCH(NOP); 0":                                     "0",
		"e := []; a := [e; e]; 1 .. 40 | a = [a]; $#&a + $#$&a":            "174", // deep and shared, but no cycle
		strings.Repeat("1+", 50_000) + "1":                                 "50001",
		"1" + strings.Repeat("\n?(1", 2000) + strings.Repeat(")", 2000):    "TRUE",
		strings.Repeat("@{a: 1}; a;", 20_000) + "a":                        "1",
	} {
		expect(t, nil, []string{"xa", script}, want+"\n", 0)
	}
}

func TestStackSizeRaisesTheLimit(t *testing.T) {
	argv := []string{"xa", `f := n -> n == 0 ? 0 : 1 + f(n - 1); f(120000) !? "too deep"`}
	for size, want := range map[string]string{"": "too deep\n", "1K": "too deep\n", "128M": "120000\n"} {
		expect(t, func(h *xarpite.Host) { h.Env = []string{"XARPITE_STACK_SIZE=" + size} }, argv, want, 0)
	}
	expect(t, func(h *xarpite.Host) { h.Env = []string{"XARPITE_STACK_SIZE=lots"} }, argv,
		"ERROR: XARPITE_STACK_SIZE must be a number followed by K, M or G, not \"lots\"\n", 1)
}

func TestModuleThatUsesItself(t *testing.T) {
	output, status := run(t, func(h *xarpite.Host) {
		if err := os.WriteFile(filepath.Join(h.Dir, "self.xa1"), []byte(`USE("./self")`), 0o666); err != nil {
			t.Fatal(err)
		}
	}, "xa", `USE("./self")`)
	if status != 1 || !strings.Contains(output, "self.xa1 is used while it is being loaded\n  at self.xa1:1:4\n") {
		t.Errorf("status %d, output %q", status, output)
	}
}
