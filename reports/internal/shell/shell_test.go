package shell_test

import (
	"os/exec"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/reports/internal/shell"
)

func TestSimplifyAgreesWithBash(t *testing.T) {
	const showCall = `xa() { printf '%s\0' xa "$@"; cat; }` + "\n"
	for _, command := range []string{
		`xa -A 5 'it'\''s' "a \"b\" \$c \d" e\ f '' # comment`,
		"xa 'a\\\nb' \"c\\\nd\" \\\n  e",
		`printf 'a\tb\r\n\x41\101\\\"100%%\0001' | xa 1`,
		`printf '%s=%d\n' a 1 b -2 | xa 1`,
		`printf '%s,%s\n' あ い う |` + "\n  xa 1",
		`printf -- '-1\n' unused | xa 1`,
		`echo a  'b\n' -n | xa 1`,
		`echo -n -e 'a\tb\n' | xa 1`,
		`echo -eE 'a\n' | xa 1`,
		`echo | xa 1`,
		`seq 3 | xa 1`,
		`seq -1 1 | xa 1`,
		`seq 9 -4 0 | xa 1`,
		`xa 1 <<< 'a b'`,
		"xa 1 <<'EOF'\n$a \\n\nEOF",
	} {
		want, err := exec.Command("bash", "-c", showCall+command).Output()
		if err != nil {
			t.Fatalf("%s: %v", command, err)
		}
		invocation, ok := shell.Simplify(command)
		if got := strings.Join(invocation.Argv, "\x00") + "\x00" + invocation.Stdin; !ok || got != string(want) {
			t.Errorf("%s:\n got %q, %t\nwant %q", command, got, ok, want)
		}
	}
}

func TestSimplifyRefusesWhatNeedsAShell(t *testing.T) {
	for _, command := range []string{
		`xa "$HOME"`, `xa *`, `xa $'a'`, `xa <(ls)`, `A=1 xa 1`, `! xa 1`, `xa 1 &`, `xa 1; xa 2`, `xa 1 && xa 2`, `xa '1`,
		`xa 1 2>&1`, `xa 1 <file`, `xa 1 3<<<a`, "xa 1 <<EOF\n$a\nEOF", `>file`, `A=1`,
		`cat file | xa 1`, `echo a | xa 1 | xa 2`, `echo a >&2 | xa 1`, `echo a | xa 1 >file`, `echo a |& xa 1`,
		`printf '%5s' a | xa 1`, `printf %d 010 | xa 1`, `printf '\xff' | xa 1`, `printf -v a b | xa 1`, `printf | xa 1`,
		`echo -e 'a\c' | xa 1`, `echo -e 'a\\n' | xa 1`, `seq 1 0 2 | xa 1`, `seq 0.5 | xa 1`, `seq 1000000000 | xa 1`, `seq | xa 1`,
	} {
		if invocation, ok := shell.Simplify(command); ok {
			t.Errorf("%s gives %.80q", command, invocation)
		}
	}
}

func FuzzWordsPointIntoTheCommand(f *testing.F) {
	f.Add("for i in 1; do echo \"$(xa 'a'\\''b' \"\\\"\")\" `xa \\\\a`; done")
	f.Add("printf '%s\\n' a | xa <<'E'\nE")
	f.Fuzz(func(t *testing.T, command string) {
		if invocation, ok := shell.Simplify(command); ok && len(invocation.Argv) == 0 {
			t.Error("an invocation has no program")
		}
		for _, call := range shell.Calls(command) {
			for _, word := range call {
				for i := range len(word.Text) {
					if command[word.Offsets[i]] != word.Text[i] {
						t.Fatalf("byte %d of %q is not at offset %d", i, word.Text, word.Offsets[i])
					}
				}
			}
		}
	})
}
