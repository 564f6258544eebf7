package spec_test

import (
	"context"
	"flag"
	"os"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"testing"

	"github.com/xa-conform/xa-conform/impl/dosato"
	"github.com/xa-conform/xa-conform/impl/paraphrase"
	"github.com/xa-conform/xa-conform/impl/xarpite"
	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// TestMain makes this test binary the reference when an example calls it, so
// that go test's cache, coverage and race detector all see the interpreter.
func TestMain(m *testing.M) {
	runner.Serve(interpret)
	if slices.Contains([]string{"xa", "xarpite", "flc"}, filepath.Base(os.Args[0])) {
		os.Exit(interpret(os.Args))
	}
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	os.Exit(m.Run())
}

func interpret(argv []string) (status int) {
	program := func() string {
		source, _ := os.ReadFile(argv[1])
		return string(source)
	}
	switch argv[0] {
	case "paraphrase":
		return paraphrase.Run(program(), os.Stdout, os.Stderr)
	case "dosato":
		return dosato.Run(program(), os.Stdout)
	}
	return xarpite.Main(context.Background(), xarpite.System(), argv)
}

func reference(t *testing.T, reader spec.Reader) (runner.Runner, runner.Implementation) {
	self, err := os.Executable()
	if err != nil {
		t.Fatal(err)
	}
	impl := runner.Implementation{Name: "reference", Programs: map[string]string{}, Worker: self}
	for _, name := range reader.Programs() {
		impl.Programs[name] = self
	}
	r := runner.Runner{Env: []string{"GORACE=atexit_sleep_ms=0"}}
	if testing.CoverMode() != "" {
		r.Env = append(r.Env, "GOCOVERDIR="+os.Getenv("GOCOVERDIR"))
	}
	return r, impl
}

var readEmbedded = sync.OnceValues(spec.Embedded)

// embedded returns pages that the tests share, and so must not change.
func embedded(t testing.TB) []*spec.Page {
	pages, err := readEmbedded()
	if err != nil {
		t.Fatal(err)
	}
	return pages
}

func TestSpec(t *testing.T) {
	t.Parallel()
	r, impl := reference(t, spec.Reader{})
	r.Test(t, impl, embedded(t))
}

func TestLanguagesHaveTheSameExamples(t *testing.T) {
	t.Parallel()
	pages := embedded(t)
	parity, err := spec.Compare(pages)
	if err != nil {
		t.Fatal(err)
	}
	for _, f := range append(parity.Drift, parity.Translated...) {
		t.Errorf("%s: %s (%s)", f.A, f.Message, f.B)
	}
	distinct := map[string]bool{}
	for _, e := range spec.Examples(pages) {
		distinct[e.Command] = true
	}
	if len(distinct) < 900 {
		t.Errorf("there are only %d distinct examples", len(distinct))
	}
}

func TestEverythingHasAnExample(t *testing.T) {
	t.Parallel()
	var invocations [][]string
	for _, page := range embedded(t) {
		for _, section := range page.Untested() {
			t.Errorf("%s:%d: no example in %q", page.File, section.Line, section.Path)
		}
		if page.Language != "en" { // the others have the same commands
			continue
		}
		for _, e := range page.Examples {
			invocations = append(invocations, e.Invocations("xa", "xarpite")...)
		}
	}
	for _, feature := range xarpite.Unused(invocations) {
		if !feature.Network {
			t.Errorf("no example uses the %s %s", feature.Kind, feature.Name)
		}
	}
}

func TestDialectPages(t *testing.T) {
	t.Parallel()
	for _, dialect := range []string{"paraphrase", "dosato"} {
		reader := spec.Reader{Dialect: dialect}
		pages, err := reader.Read("dialects/" + dialect + ".txt")
		if err != nil {
			t.Fatal(err)
		}
		r, impl := reference(t, reader)
		r.Test(t, impl, pages)
	}
}

// Each page passes as it is, and fails with any one of the changes.
func TestDialectsPassNoWrongValue(t *testing.T) {
	t.Parallel()
	for _, c := range []struct {
		dialect, page string
		changes       [][2]string
	}{
		{"paraphrase", "<[code-begin]>\n&gt; 1 . 23 .\n 1 23 ok.\n&gt; 2 7 new-array-with .\n array (size=2 data=0xab)\n [0]= 7 [1]= 7 ok.\n<[code-end]>\n", [][2]string{
			{"1 23 ok", "12 3 ok"}, {"1 23 ok", "123 ok"}, {"1 23 ok", "1 2 ok"}, {" 1 23 ok", " ok"},
			{"size=2", "size=3"}, {"[1]= 7", "[1]= 8"}, {" [1]= 7", ""}, {"[1]= 7", "[1]= ."},
			{"1 . 23 .", "1 .\n 1 23 ok.\n&gt; 23 ."}, {"1 . 23 .", "1 .\n ok.\n&gt; 23 ."},
		}},
		{"dosato", "make a = [1, 23]\ndo say (a#0) // 1\ndo say (a#1) // 23\ndo say (a#2) // Error: Index out of bounds\n", [][2]string{
			{"// 23", "// 2"}, {"// 1\ndo say (a#1) // 23", "// 12\ndo say (a#1) // 3"}, {"a#2", "a#1"},
			{"Index out of bounds", "Division by zero"}, {"Index out of bounds", "Too hot"}, {"Error: Index out of bounds", "0"},
			{"do say (a#2)", "set a#5 = 1\ndo say (a#0)"}, {"(a#2) // Error: Index out of bounds", "(oops) // Error: oops"},
		}},
	} {
		reader := spec.Reader{Dialect: c.dialect}
		changes := append([][2]string{{}}, c.changes...)
		var examples []spec.Example
		for _, change := range changes {
			page, err := reader.Parse("page.txt", []byte(strings.Replace(c.page, change[0], change[1], 1)))
			if err != nil || len(page.Examples) != 1 {
				t.Fatalf("%s with %q is not one example: %v", c.dialect, change, err)
			}
			examples = append(examples, page.Examples...)
		}
		r, impl := reference(t, reader)
		run, err := r.Run(t.Context(), impl, examples)
		if want := (runner.Totals{Pass: 1, Fail: len(c.changes)}); err != nil || run.Totals != want {
			t.Errorf("%s: %+v, %v", c.dialect, run.Totals, err)
		}
		for i, result := range run.Results {
			if (result.Status == runner.Pass) != (i == 0) {
				t.Errorf("%s with %q: %s", c.dialect, changes[i], result.Status)
			}
		}
	}
}
