package spec_test

import (
	"fmt"
	"slices"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xa-conform/xa-conform/spec"
)

var console = spec.Reader{Dialect: "console"}

// consoleFence makes a fence of lines that are separated by "|".
func consoleFence(lines string) string {
	return "```console\n" + strings.ReplaceAll(lines, "|", "\n") + "\n```\n"
}

func TestConsoleFencesAsPeopleWriteThem(t *testing.T) {
	for lines, want := range map[string][]string{
		"  $ a|  1||   2|  $ b":                 {"a => 1|| 2|", "b => "},
		"\t$ a \\|\t> b|\t1":                    {"a \\|b => 1|"},
		"$ a \\|    --b \\|\t--c|  1":           {"a \\|    --b \\|\t--c =>   1|"},
		"$ a &&|> b|1|> 2":                      {"a &&|b => 1|> 2|"},
		"$ a||> 1":                              {"a => > 1|"},
		"$ a|||> 1":                             {"a => |> 1|"},
		"$ a|>> 1":                              {"a => >> 1|"},
		"# first|#second||$ a|1":                {"a => 1|"},
		"$ a|1||# next|# again|$ b":             {"a => 1|", "b => "},
		"$ a||# next||$ b":                      {"a => ", "b => "},
		"# first|$ a|1|# next|$ b|# output|$ c": {"a => 1|", "b => # output|", "c => "},
		"$ a|1|# output|$ b":                    {"a => 1|# output|", "b => "},
		"$ a &&|  b|  1":                        {"a &&|  b =>   1|"},
		"$ a <<'E'|# b||> c|E|1":                {"a <<'E'|# b||> c|E => 1|"},
		"$ a <<E|> b|> E|E":                     {"a <<E|b|E => E|"},
		"$ echo 1|1||# end|$":                   {"echo 1 => 1|"},
		"$ a|$":                                 {"a => $|"},
		"$ # first|$ a|1|$  # next|$ b":         {"a => 1|", "b => "},
		"$ a|# output|$ b":                      {"a => # output|", "b => "},
		"$ a|# output||# next|$ b":              {"a => # output|", "b => "},
		"$ a|1||# output|2|$ b":                 {"a => 1||# output|2|", "b => "},
		"# first|$ a|1||# output":               {"a => 1||# output|"},
	} {
		var got []string
		for _, e := range parse(t, console, consoleFence(lines)).Examples {
			got = append(got, strings.ReplaceAll(e.Command+" => "+e.Expected, "\n", "|"))
		}
		if diff := cmp.Diff(want, got); diff != "" {
			t.Errorf("%s (-want +got):\n%s", lines, diff)
		}
	}
}

func TestConsoleNeverRunsWhatMayBeOutput(t *testing.T) {
	for lines, line := range map[string]int{
		"$ a|> rm b":                     3,
		"$ a|>":                          3,
		"$ a;|> rm b":                    3,
		"$ a &|> rm b":                   3,
		"$ a # \\|> rm b":                3,
		"$ a \\\\|> rm b":                3,
		"$ # a|> rm b":                   3,
		"  $ a|  > rm b":                 3,
		"$ a \\|> b|> rm c":              4,
		"$ a \\|  b|> rm c":              4,
		"$ a \\|>|> rm c":                4,
		"$ a 'b|> c'|> rm d":             4,
		"$ { a|> }|> rm b":               4,
		"$ a <<E|> b|> E|> rm c":         5,
		"$ if a; then|> b|> fi|> rm c|d": 5,
	} {
		_, err := console.Parse("p.md", []byte(consoleFence(lines)))
		if want := fmt.Sprintf("p.md:%d: the command above is complete", line); !strings.HasPrefix(fmt.Sprint(err), want) {
			t.Errorf("%s:\ngot  %v\nwant %s", lines, err, want)
		}
	}
	if _, err := console.Parse("p.md", []byte(consoleFence("$ a ) b|> rm c"))); err == nil {
		t.Error("a line after a syntax error was accepted")
	}
}

// Whatever CanExpect allows must read back the same, with every comment in place.
func TestConsoleRewriteKeepsComments(t *testing.T) {
	line := rapid.SampledFrom([]string{"", "a", " b", "> c", ">", "# d", "#", "$ e", "```"})
	rapid.Check(t, func(t *rapid.T) {
		content := consoleFence(rapid.SampledFrom([]string{
			"$ x|old||# keep|$ y", "# keep|$ x|old|# keep|$ y||> old", "  $ x||  # keep||  $ y|  old", "$ x|old|# keep|$ y",
		}).Draw(t, "fence"))
		page, err := console.Parse("p.md", []byte(content))
		if err != nil {
			t.Fatal(err)
		}
		e := rapid.SampledFrom(page.Examples).Draw(t, "example")
		lines := rapid.SliceOfN(line, 0, 4).Draw(t, "output")
		output := strings.Join(append(lines, ""), "\n")
		if page.CanExpect(e, output) != nil {
			return
		}
		rewritten, err := page.Rewrite(map[string]string{e.ID: output}) // checks that it reads back
		if err != nil {
			t.Fatal(err)
		}
		if strings.Count(string(rewritten), "# keep") != strings.Count(content, "# keep") {
			t.Fatalf("a comment is lost:\n%s", rewritten)
		}
	})
}

func TestConsoleKeepsHashLinesThatACommandMayPrint(t *testing.T) {
	const atOnce, afterBlank = "# text\n", "1\n\n# text\n"
	for command, commentIn := range map[string][]string{
		"cd d && export A=1":  {atOnce, afterBlank},
		"A=1; mkdir d":        {atOnce, afterBlank},
		"echo $A > file":      {atOnce, afterBlank},
		"echo 1":              {atOnce, afterBlank},
		"a":                   {afterBlank},
		"A=$(a)":              {afterBlank},
		"A=1 a > file":        {afterBlank},
		"cat f > /dev/stdout": {afterBlank},
		"echo $(a)":           {afterBlank},
		"echo 1 |\n  a":       {afterBlank},
		"echo 1; a":           nil,
		"echo 1 && a":         nil,
		"(echo 1; a)":         nil,
		"a '# text'":          nil,
	} {
		for _, text := range []string{atOnce, afterBlank} {
			e := parse(t, console, "```console\n# first\n$ "+command+"\n"+text+"$ b\n```").Examples[0]
			if isComment := e.Expected != text; isComment != slices.Contains(commentIn, text) {
				t.Errorf("%q before %q expects %q", command, text, e.Expected)
			}
		}
	}
}

func TestConsoleRefusesAnUnclearHereDocument(t *testing.T) {
	for _, lines := range []string{"$ a <<E|b", "$ a <<E|b|$ c|E", "$ a <<E|> b|E", "$ a <<E|b|E|> rm c"} {
		if _, err := console.Parse("p.md", []byte(consoleFence(lines))); err == nil {
			t.Errorf("%s was accepted", lines)
		}
	}
}
