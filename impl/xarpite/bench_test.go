package xarpite_test

import (
	"fmt"
	"io"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func benchmark(b *testing.B, script, input string) {
	b.ReportAllocs()
	for b.Loop() {
		host := xarpite.Host{Stdin: strings.NewReader(input), Stdout: io.Discard}
		if err := (xarpite.Interpreter{Host: host}).Run(b.Context(), script); err != nil {
			b.Fatal(err)
		}
	}
}

func BenchmarkEvaluate(b *testing.B) {
	var records, prose strings.Builder
	for i := range 20_000 {
		fmt.Fprintf(&records, `{"user": "u%d", "age": %d, "roles": ["read", "write"], "bio": "likes \"tea\""}`+"\n", i%997, i%90)
		fmt.Fprintf(&prose, "the t%d 猫 sat on m%d at h%d\n", i%1009, i%101, i%24)
	}
	for _, work := range []struct{ name, script, input string }{
		{"start", `0`, ""},
		{"calls", `tak := x, y, z -> y < x ? tak(tak(x - 1; y; z); tak(y - 1; z; x); tak(z - 1; x; y)) : z; tak(20; 14; 7)`, ""},
		{"pipes", `1 .. 500000 | _ * 3 >> FILTER[x => x %% 2] >> COUNT`, ""},
		{"loops", `g := [0 ~ 500 | [0 ~ 500 | 1]]; 1 ~ 500 | y => 1 ~ 500 | x => g(y)(x) = (g(y - 1)(x) + g(y)(x - 1)) % 1000; g(-1)(-1)`, ""},
		{"while", `n := 0; t := 0.0; WHILE [=> n < 200000] (=> n++; t += SQRT(n)); t`, ""},
		{"methods", `P := {move: this, d -> P{x: this.x + d; y: this.y}}; p := P{x: 0; y: 0}; 1 .. 200000 | p = p::move(1); p.x`, ""},
		{"sort", `1 .. 100000 | "k$(_ * 613 % 50021)" >> SORT >> FIRST`, ""},
		{"print", `1 .. 200000 | "$_: $(_ * 2)"`, ""},
		{"tally", `t := {}; INL | SPLIT(" "; _) | t.(_) = (t.(_) ?: 0) + 1; $#t`, prose.String()},
		{"grep", `INL >> FILTER[l => /t\d*7 .* h1\d$/ @ l] | UC(_)`, prose.String()},
		{"columns", `INL | (f := [SPLIT(" "; _)]; JOIN(","; f.5, f.1, $#f * 2))`, prose.String()},
		{"totals", `t := {}; INL | (f := [SPLIT(" "; _)]; t.(f.1) = (t.(f.1) ?: 0) + +f.7::drop(1)); t() | _.1 >> MAX`, prose.String()},
		{"replace", `INL | _::replace(/\d+/g; "#")`, prose.String()},
		{"uniq", `INL | LC(_::take(8)) >> DISTINCT | i, l => "$%.2f(i / 7) $l"`, prose.String()},
		{"coroutines", `[1 .. 50000 | i => LAUNCH(=> i)]()::await() >> SUM`, ""},
		{"json", `INL | $*_ | _.age >> SUM`, records.String()},
		{"regex", `INL | +(_ =~ /"u(\d+)"/).1 >> SUM`, records.String()},
	} {
		b.Run(work.name, func(b *testing.B) { benchmark(b, work.script, work.input) })
	}
}

// BenchmarkScaling runs each kind of work at two sizes; the larger should take
// about ten times as long.
func BenchmarkScaling(b *testing.B) {
	for _, work := range []struct{ name, script string }{
		{"append", `s := ""; 1 .. %d | s = s & "ab"; $#s`},
		{"prepend", `s := ""; 1 .. %d | s = "ab$s"; $#s`},
		{"index", `s := "a" * %d; 0 ~ $#s | s(_) >> COUNT`},
		{"indexJapanese", `s := "あ" * %d; 0 ~ $#s | s(_) >> COUNT`},
		{"appendAndIndex", `s := ""; 1 .. %d | (s += "あ"; s(-1)) >> COUNT`},
		{"eatJapanese", `s := "あ" * %d; WHILE [=> s(0)] (=> s = s::drop(1))`},
		{"push", `a := []; 1 .. %d | a::push(_); $#a`},
		{"unshift", `a := []; 1 .. %d | a::unshift(_); $#a`},
		{"shift", `a := [1 .. %d]; 1 .. $#a | a::shift() >> COUNT`},
		{"bothEnds", `a := []; 1 .. %d | (a::push(_); a::unshift(_)); $#a`},
	} {
		for _, n := range []int{100_000, 1_000_000} {
			b.Run(fmt.Sprintf("%s/%d", work.name, n), func(b *testing.B) { benchmark(b, fmt.Sprintf(work.script, n), "") })
		}
	}
}
