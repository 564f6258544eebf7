package generate

import (
	"slices"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/spec"
)

func newGenerator(t testing.TB, without ...string) *Generator {
	pages, err := spec.Embedded()
	if err != nil {
		t.Fatal(err)
	}
	var examples [][]string
	for _, e := range spec.Examples(pages) {
		examples = append(examples, e.Invocations("xa")...)
	}
	g, err := New(1, examples, without)
	if err != nil {
		t.Fatal(err)
	}
	return g
}

func generated(t testing.TB, g *Generator, count int) (programs []*Program) {
	for n := range count {
		p, ok := g.Generate(n)
		if !ok {
			t.Fatalf("there is no program %d", n)
		}
		programs = append(programs, p)
	}
	return programs
}

func TestProgramsUseEveryPureFeatureAndMostlySucceed(t *testing.T) {
	g := newGenerator(t)
	programs := generated(t, g, 8000)
	var commandLines [][]string
	failing := 0
	for _, p := range programs {
		commandLines = append(commandLines, p.argv(p.script))
		if p.fails {
			failing++
		}
		if g.isExample[p.script] {
			t.Errorf("%s is an example, unchanged", p)
		}
	}
	for _, f := range xarpite.Unused(commandLines) {
		if f.Pure {
			t.Errorf("no program uses %s", f.Name)
		}
	}
	minFailing, maxFailing := len(programs)/30, len(programs)/4
	if failing < minFailing || failing > maxFailing {
		t.Errorf("%d of %d programs fail", failing, len(programs))
	}
}

func TestJoinedProgramsDoNotDisturbOneAnother(t *testing.T) {
	g := newGenerator(t)
	programs := slices.DeleteFunc(generated(t, g, 600), func(p *Program) bool { return p.apiVersion != 4 })
	var output strings.Builder
	status := xarpite.Main(t.Context(), xarpite.Host{Stdout: &output, Stderr: &output}, g.Join(programs))
	outputs := g.Split(output.String())
	if status != 0 || len(outputs) != len(programs) {
		t.Fatalf("status %d, and %d outputs for %d programs", status, len(outputs), len(programs))
	}
	for i, p := range programs {
		if outputs[i] != p.JoinedOutput() {
			t.Errorf("%s printed %q, want %q", p, outputs[i], p.JoinedOutput())
		}
		first, _ := g.Generate(i)
		second, _ := g.Generate(i)
		if first.String() != second.String() {
			t.Errorf("Generate(%d) returned %s and then %s", i, first, second)
		}
	}
}

func TestWhichScriptsAreUsable(t *testing.T) {
	g := newGenerator(t)
	for _, script := range []string{
		"1 +", "-q", "RAND()", `READ("f") !? 1`, "(ENV := 1); ENV", `XA("1")`, `XA("$('EXIT(1)')")`, "LOOP >> VOID", "f := -> f(); f()",
		"1 .. 100000 >> SUM", "1 .. 999", `"ab" * 1000000 == ""`, "x -> x", "KEYS(INT)", "CHAR_CODES(UC)", "(f := -> f(); f()) !? 1", "PATCH", "SIN(1)", `"\r"`, `URL("\uD83D")`,
		"[1].5.x() !? (e => e.message)", "CHUNK() !? (e => $#e)", "TRY(-> CHUNK())::awaitException()", "LAUNCH(-> !! 1); 2",
		"PROMISE.new()::await()", "SORT(a, b -> (OUT(a); 0); 1, 2)",
	} {
		if g.newProgram(script, 4) != nil {
			t.Errorf("%s is usable, want unusable", script)
		}
	}
	for _, script := range []string{
		"[1].5.x()", `XA("1 +")`, "2147483645 .. 2147483646", "1 ?= INT", "SIN(0)", "(!! 3) !? (e => e + 1)", "CHUNK() !? (e => e ?= ERROR)",
	} {
		if g.newProgram(script, 4) == nil {
			t.Errorf("%s is unusable, want usable", script)
		}
	}
}

func TestExamplesOfAFailingProgramHideTheErrorText(t *testing.T) {
	g := newGenerator(t)
	var got []string
	for argv, output := range g.newProgram(`x := 1; x + "a"`, 4).Examples() {
		got = append(got, argv[1]+" => "+output)
		if again, ok := g.Adopt(argv); !ok || !again.IsRefused() {
			t.Errorf("Adopt(%q) did not return a failing program", argv)
		}
	}
	want := []string{"(x := 1; x + \"a\") !? \"error\" => error\n", "(x := 1; x + \"a\") !? (e => e ?= ERROR) => TRUE\n"}
	if !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}

func TestFeaturesCanBeExcluded(t *testing.T) {
	for _, p := range generated(t, newGenerator(t, "+", "FILTER", "array literal", "!?", "-A"), 500) {
		for _, f := range xarpite.Uses(p.argv(p.script)) {
			if slices.Contains([]string{"a + b", "+a", "FILTER", "GREP", "array literal", "-A"}, f.Name) || p.fails {
				t.Fatalf("%s uses %s, or needs !?", p, f.Name)
			}
		}
	}
	if _, err := New(1, nil, []string{"CHUNKS"}); err == nil {
		t.Error("New returned no error for an unknown feature")
	}
}

func FuzzSmaller(f *testing.F) {
	g := newGenerator(f)
	for _, p := range generated(f, g, 40) {
		f.Add(p.script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		p := g.newProgram(script, 4)
		if p == nil || len(script) > 100 {
			return
		}
		for smaller := range g.Smaller(p) {
			if compareSize(smaller.script, script) >= 0 {
				t.Fatalf("%q is not smaller", smaller)
			}
		}
	})
}

func BenchmarkGenerate(b *testing.B) {
	g := newGenerator(b)
	for n := 0; b.Loop(); n++ {
		g.Generate(n)
	}
}
