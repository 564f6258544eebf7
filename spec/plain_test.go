package spec_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
	"pgregory.net/rapid"

	"github.com/xa-conform/xa-conform/spec"
)

func TestPlainCall(t *testing.T) {
	for command, want := range map[string][]string{
		`xa '1 + $x \n'`:    {"xa", `1 + $x \n`},
		"xa -q 'a\nb' \"\"": {"xa", "-q", "a\nb", ""},
		`xa a"b *"'c' # d`:  {"xa", "ab *c"},
	} {
		got, _ := spec.Example{Command: command}.PlainCall()
		if !cmp.Equal(got, want) {
			t.Errorf("%s: got %q", command, got)
		}
	}
	for _, command := range []string{
		"", "xa *", "xa ~", "xa a=~", "xa {a,b}", "xa [a]", "xa $a", `xa "$a"`, `xa "\""`, `xa $'a'`, `xa $"a"`, `xa a\ b`, "xa `a`",
		"A=1 xa", "xa <a", "xa &", "! xa", "xa; xa", "xa | xa", "time xa", "(xa)", "xa <(a)", "xa 1\r", "xa # \\\nxa", "xa '",
	} {
		if got, ok := (spec.Example{Command: command}).PlainCall(); ok {
			t.Errorf("%q is taken for %q", command, got)
		}
	}
}

func TestPlainCallsHaveTheWordsThatBashGives(t *testing.T) {
	t.Parallel()
	pieces := []string{"a", "茶", " ", "\t", "\n", "'", `"`, "' b'", `"c "`, "''", `\`, `'\'`, "'\\\n'", "$", "#", "=", "!", "}", "]", "%", "^", ":", ",", ";", "\u00a0", "\v"}
	commands := rapid.SliceOfN(rapid.SampledFrom(pieces), 1, 8)
	var script, want strings.Builder
	for seed := range 3000 {
		command := "xa " + strings.Join(commands.Example(seed), "")
		if argv, ok := (spec.Example{Command: command}).PlainCall(); ok {
			script.WriteString(command + "\n")
			want.WriteString(strings.Join(argv, "|") + "|\n")
		}
	}
	got, err := exec.Command("bash", "-c", `xa() { printf '%s|' xa "$@"; echo; }`+"\n"+script.String()).CombinedOutput()
	if diff := cmp.Diff(want.String(), string(got)); err != nil || diff != "" || len(got) < 1000 {
		t.Errorf("%v, %d bytes (-ours +bash):\n%s", err, len(got), diff)
	}
}
