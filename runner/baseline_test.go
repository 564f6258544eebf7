package runner_test

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"sync"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

func readBaseline(t *testing.T, file string) *runner.Baseline {
	t.Helper()
	b, err := runner.ReadBaseline(file)
	if err != nil {
		t.Fatal(err)
	}
	return b
}

func TestStoredBaselineOfFormat1(t *testing.T) {
	p := page(t, "testdata/format1/p.md", "$ true\n$ false\n$ exit 2")
	for name, want := range map[string]runner.Totals{"my xa": {Fixed: 1, Known: 1, Fail: 1}, "other": {Fixed: 1, Fail: 2}} {
		got := run(t, runner.Runner{}, runner.Implementation{Name: name}, p.Examples)
		readBaseline(t, "testdata/format1/baseline.txt").Apply(&got, []*spec.Page{p})
		if got.Totals != want || got.Gone != nil {
			t.Errorf("%s: got %+v, gone %v", name, got.Totals, got.Gone)
		}
	}
}

func TestRecord(t *testing.T) {
	t.Chdir(t.TempDir())
	writeFile(t, "known.txt", "\uFEFF"+strings.ReplaceAll(`# Ours.
xa-conform baseline format 1
# Filtered out.
p.md#52e33913f7 page=p.md
unread.md#0 page=unread.md  # on a page that is not read
# About the fixed one.
p.md#b5bea41b6c page=p.md  # goes with its entry
p.md#gone page=p.md
# Still fails.
p.md#fcbcf16590 page=p.md  # for now
en/array.md#0
# Last words.
`, "\n", "\r\n"))
	pages := []*spec.Page{page(t, "p.md", "# A new heading\n$ true\n$ false\n$ echo 'a `b`'\n$ exit 9")}
	got := run(t, runner.Runner{}, runner.Implementation{}, pages[0].Examples[:3])

	b := readBaseline(t, "known.txt")
	b.Apply(&got, pages)
	if got.Totals != (runner.Totals{Fixed: 1, Known: 1, Fail: 1}) || !cmp.Equal(got.Gone, []string{"p.md#gone"}) {
		t.Errorf("got %+v, gone %v", got.Totals, got.Gone)
	}
	want := `# Ours.
xa-conform baseline format 1

en/array.md#0
# Filtered out.
p.md#52e33913f7 page=p.md
p.md#85b3a70be6 page=p.md command="echo 'a ` + "`b`" + `'"
# Still fails.
p.md#fcbcf16590 page=p.md command=false  # for now
# About the fixed one.

p.md#gone page=p.md
unread.md#0 page=unread.md  # on a page that is not read
# Last words.
`
	for range 2 { // the second time changes nothing
		b.Record([]runner.Run{got}, pages)
		if err := b.Write(); err != nil {
			t.Fatal(err)
		}
		if diff := cmp.Diff(strings.ReplaceAll(want, "\n", "\r\n"), readFile(t, "known.txt")); diff != "" {
			t.Fatalf("(-want +got):\n%s", diff)
		}
		b = readBaseline(t, "known.txt")
	}
}

func readFile(t *testing.T, name string) string {
	t.Helper()
	content, err := os.ReadFile(name)
	if err != nil {
		t.Fatal(err)
	}
	return string(content)
}

func TestMatrixKeepsEachImplementationsFailures(t *testing.T) {
	file := filepath.Join(t.TempDir(), "known.txt")
	pages := []*spec.Page{page(t, "a b.md", "$ [ $WHO = x ]\n$ [ $WHO = y ]")}
	runAs := func(name, who string) runner.Run {
		return run(t, runner.Runner{Env: []string{"WHO=" + who}}, runner.Implementation{Name: name}, pages[0].Examples)
	}
	b := runner.NewBaseline(file)
	b.Record([]runner.Run{runAs("x", "x"), runAs("y", "y")}, pages)
	b.Record([]runner.Run{runAs("x", "x")}, pages)
	if err := b.Write(); err != nil {
		t.Fatal(err)
	}
	for who, want := range map[string]runner.Totals{"y": {Pass: 1, Known: 1}, "x": {Fail: 1, Fixed: 1}} {
		got := runAs("y", who)
		readBaseline(t, file).Apply(&got, pages)
		if got.Totals != want {
			t.Errorf("y acting as %s: got %+v", who, got.Totals)
		}
	}
}

func TestBadBaselines(t *testing.T) {
	const head = "xa-conform baseline format 1\n"
	for content, want := range map[string]string{
		"# x\n{}":                      ":2: not a baseline",
		"xa-conform baseline format 2": ":1: the baseline has format 2",
		head + "<<<<<<< HEAD":          `:2: "<<<<<<<" is not the id of an example`,
		head + "\na#1 flaky":           ":3: expected bin=, page=, only=, command= or a # comment",
		head + `a#1 command="x`:        ":2: the quote in",
	} {
		if _, err := runner.ReadBaseline(writeFile(t, filepath.Join(t.TempDir(), "b"), content)); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", content, err, want)
		}
	}
}

func FuzzBaseline(f *testing.F) {
	f.Add("# a\nxa-conform baseline format 1\n# b\n\"a b#1\" bin=x page=`p q` command=\"\\n\"  # c\n\n# d\n")
	f.Fuzz(func(t *testing.T, content string) {
		file := writeFile(t, filepath.Join(t.TempDir(), "b"), content)
		b, err := runner.ReadBaseline(file)
		if err != nil {
			return
		}
		if err := b.Write(); err != nil {
			t.Fatal(err)
		}
		readBaseline(t, file)
	})
}

func TestConcurrentBaselineWritersLoseNothing(t *testing.T) {
	t.Chdir(t.TempDir())
	var transcript strings.Builder
	for i := range 8 {
		fmt.Fprintf(&transcript, "$ exit %d\n", i)
	}
	pages := []*spec.Page{page(t, "p.md", transcript.String())}
	whole := run(t, runner.Runner{}, runner.Implementation{}, pages[0].Examples)
	stored := "xa-conform baseline format 1\n" + whole.Results[0].ID + " page=p.md\n"
	writeFile(t, "known.txt", stored)
	var shards []*runner.Baseline
	for i := range whole.Results {
		b := readBaseline(t, "known.txt")
		b.Record([]runner.Run{{Results: whole.Results[i : i+1]}}, pages)
		shards = append(shards, b)
	}
	writeFile(t, "known.txt", "# Added meanwhile.\n"+stored)
	var writers sync.WaitGroup
	for _, b := range shards {
		writers.Go(func() {
			if err := b.Write(); err != nil {
				t.Error(err)
			}
		})
	}
	writers.Wait()
	readBaseline(t, "known.txt").Apply(&whole, pages)
	text, _ := os.ReadFile("known.txt")
	if whole.Totals != (runner.Totals{Pass: 1, Known: 7}) || !strings.Contains(string(text), "# Added meanwhile.") {
		t.Errorf("%+v with\n%s", whole.Totals, text)
	}
}
