package compile_test

import (
	"context"
	"fmt"
	"math/rand/v2"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/builtin"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/compile"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/output"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
)

// outcome returns what a script prints, and its error with the places that it passed.
func outcome(script string, options compile.Options) string {
	var out strings.Builder
	library := builtin.New(context.Background(), builtin.Host{Stdout: &out, Stderr: &out}, builtin.Config{APIVersion: 4})
	var err error
	_ = library.Scheduler.Main(func() {
		var v value.Value
		v, err = library.Evaluate(&value.Source{Text: script}, options)
		if err == nil {
			err = library.Print(output.Stdout, v)
		}
	})
	var trace value.Trace
	switch err := err.(type) {
	case nil:
		return out.String()
	case *value.Throw:
		trace = err.Trace
	case *value.Error:
		trace.Positions = err.Positions[:1] // the only one that is shown
	}
	for _, position := range trace.Positions {
		fmt.Fprintf(&out, "at %d ", position.Offset)
	}
	return out.String() + library.Explain(err)
}

func agree(t *testing.T, script string) string {
	t.Helper()
	quick, plain := outcome(script, compile.Options{}), outcome(script, compile.WithoutShortcuts)
	if quick != plain {
		t.Fatalf("%s\nwith shortcuts: %s\nwithout: %s", script, quick, plain)
	}
	return plain
}

var operators = strings.Fields("+ - * % < <= > >= == !=")

func TestShortcutsChangeNothingAtTheEdges(t *testing.T) {
	const edges = `(0 - 2147483647 - 1, -2147483647, -7, -2, -1, 0, 1, 2, 7, 46341, 2147483647, 0.0, 1.0, -2.5, "1", NULL, [1])`
	for _, op := range operators {
		results := agree(t, fmt.Sprintf(`%s | a => %[1]s | b => (a %s b) !? (e => "$e")`, edges, op))
		if lines := strings.Count(results, "\n"); lines != 17*17 {
			t.Errorf("%s gave %d results: %s", op, lines, results)
		}
	}
}

func TestShortcutsChangeNothing(t *testing.T) {
	const prelude = "i := 3; n := -2; x := 1.5; s := 'ab'; a := [4]; b := [5; 6; 7]; \\d := () -> (OUT('d'); 4);" +
		"none := () -> 1; two := p, q -> [p; q]; all := p -> __; lazy := p(), q -> [q; p()];" +
		"o := {m: t, p -> [p]; z: () -> 0; `_+_`: l, r -> r; `_(__)`: t, p -> p}{};"
	leaves := strings.Fields(`0 1 2 7 2147483647 2.5 i n x s a d o NULL OUT(i++) (0,1) REVERSE(0..6) (!!i)`)
	callees := strings.Fields(`b s none two all lazy o i MAX ABS o::m o::z a::push s::take two[1]`)
	random := rand.New(rand.NewPCG(1, 2))
	pick := func(from []string) string { return from[random.IntN(len(from))] }
	var expression func(depth int) string
	expression = func(depth int) string {
		switch kind := random.IntN(9); {
		case depth == 0 || kind == 0:
			return pick(leaves)
		case kind <= 3:
			return "(" + expression(depth-1) + " " + pick(operators) + " " + expression(depth-1) + ")"
		case kind == 5:
			return "[" + expression(depth-1) + "]"
		case kind == 4:
			return "(" + pick([]string{"a", "i", "s"}) + " += " + expression(depth-1) + ")"
		}
		args := make([]string, random.IntN(4))
		for i := range args {
			args[i] = expression(depth - 1)
		}
		if random.IntN(3) == 0 {
			return "(" + expression(depth-1) + " >> " + pick(callees) + "[" + strings.Join(args, "; ") + "])"
		}
		return pick(callees) + "(" + strings.Join(args, "; ") + ")"
	}
	completed := 0
	const programs = 2000
	for range programs {
		if strings.HasSuffix(agree(t, prelude+"["+expression(2)+"; i; a], 'end'"), "end\n") {
			completed++
		}
	}
	if completed < programs/4 {
		t.Errorf("only %d programs ran to their end", completed)
	}
}
