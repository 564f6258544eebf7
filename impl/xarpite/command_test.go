package xarpite_test

import (
	"errors"
	"flag"
	"io"
	"os"
	"path/filepath"
	"strings"
	"syscall"
	"testing"

	"github.com/google/go-cmp/cmp"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func TestMain(m *testing.M) {
	_ = flag.Set("rapid.seed", "1") // the command line can still choose another
	os.Exit(m.Run())
}

// run runs a command line in an empty directory, with both outputs together.
func run(t *testing.T, change func(*xarpite.Host), argv ...string) (output string, status int) {
	var out strings.Builder
	host := xarpite.System()
	host.Stdin, host.Stdout, host.Stderr = strings.NewReader(""), &out, &out
	host.Dir, host.Env = t.TempDir(), []string{"PATH=" + os.Getenv("PATH")}
	if change != nil {
		change(&host)
	}
	status = xarpite.Main(t.Context(), host, argv)
	return out.String(), status
}

func expect(t *testing.T, change func(*xarpite.Host), argv []string, wantOutput string, wantStatus int) {
	t.Helper()
	output, status := run(t, change, argv...)
	if diff := cmp.Diff(wantOutput, output); diff != "" || status != wantStatus {
		t.Errorf("%.200q: status %d, want %d; output (-want +got):\n%s", argv, status, wantStatus, diff)
	}
}

func TestBadCommandLines(t *testing.T) {
	for message, argv := range map[string][]string{
		"-q is given twice; see xa --help":                       {"xa", "-q", "-q", "1"},
		"-e needs a value; see xarpite --help":                   {"xarpite", "-e"},
		`-A needs an integer, not "new"; see xa --help`:          {"xa", "-A", "new", "1"},
		"-e and -f cannot be used together; see xa --help":       {"xa", "-e", "1", "-f", "x"},
		"only one engine can be chosen; see xa --help":           {"xa", "--jvm", "--node", "1"},
		"this runtime does not support API version 3":            {"xa", "-A", "3", "1"},
		`cannot read the script "no": no such file or directory`: {"bin/xarpite", "no"},
	} {
		expect(t, nil, argv, "ERROR: "+message+"\n", 1)
	}
}

// These are the differences from the official engines that impl/README.md lists.
func TestDeliberateDifferences(t *testing.T) {
	for _, c := range []struct{ command, script, want string }{
		{"flc", `2 .. 4 >> ARRAY`, "[2;3;4]"},
		{"xa", `(2 .. 4 >> ARRAY) !? "not callable"`, "not callable"},
		{"xa", `INC`, "[./.xarpite/maven;./.xarpite/lib]"},
		{"xa", `[(7 % 0) !? "a"; (7 %% 0) !? "b"; (7 DIV 0) !? "c"; (+"0x10") !? "d"; BIG.of("") !? "e"]`, "[a;b;c;d;e]"},
		{"xa", `[NOP]`, "[FUNCTION]"},
		{"xa", `[2147483646 .. 2147483647]`, "[2147483646;2147483647]"},
		{"xa", `a := [1; 2]; a::unshift(a()); a`, "[1;2;1;2]"},
		{"xa", `n := 0; SORT(by: x -> (n++; x); 5, 3, 4, 1); n`, "4"},
		{"xa", `log := []; LAUNCH(=> log += 1); SLEEP(); log`, "[1]"},
		{"xa", `FIRST(TAKE(2; 1 .. 5), 7)`, "1"},
		{"xa", `[GENERATE(y => LAUNCH(=> y(1))::await()) >> TAKE[2]]`, "[1]"},
		{"xa", `"a-b" =~ /(?i)A\-B/`, "[a-b]"},
	} {
		expect(t, nil, []string{c.command, c.script}, c.want+"\n", 0)
	}
}

func TestLauncherVariables(t *testing.T) {
	inherit := func(h *xarpite.Host) { h.Env = []string{"XARPITE_ENGINE=jvm", "XARPITE_PROGRAM_NAME=tool"} }
	expect(t, nil, []string{"xa", "ENV.XARPITE_ENGINE"}, "native\n", 0)
	expect(t, inherit, []string{"xa", "ENV.XARPITE_ENGINE"}, "jvm\n", 0)
	expect(t, inherit, []string{"xa", "--node", "-q", "OUT(ENV.XARPITE_ENGINE)"}, "node\n", 0)
	if help, _ := run(t, inherit, "xa", "-h"); !strings.Contains(help, "Usage: tool ") {
		t.Errorf("the help does not name the program:\n%s", help)
	}
}

func TestChildInheritsInput(t *testing.T) {
	name := filepath.Join(t.TempDir(), "input")
	if err := os.WriteFile(name, []byte("tea\n"), 0o666); err != nil {
		t.Fatal(err)
	}
	input, err := os.Open(name)
	if err != nil {
		t.Fatal(err)
	}
	defer input.Close()
	expect(t, func(h *xarpite.Host) { h.Stdin = input }, []string{"xa", `EXEC("cat")`}, "tea\n", 0)
	expect(t, func(h *xarpite.Host) { h.Stdin = strings.NewReader("kept") }, []string{"xa", `[EXEC("cat")], INL`}, "[]\nkept\n", 0)
}

func TestInput(t *testing.T) {
	long := strings.Repeat("x", 300_000)
	for input, want := range map[string]string{
		"a\r\nb\rc\nd":    `["a","b\rc","d"]`,
		"\xE3\x81a\xFF\n": "[\"\uFFFDa\uFFFD\"]",
		long + "\r\nz\n":  `["` + long + `","z"]`,
	} {
		expect(t, func(h *xarpite.Host) { h.Stdin = strings.NewReader(input) }, []string{"xa", "$&[INL]"}, want+"\n", 0)
	}
}

func TestOutputKeepsItsOrder(t *testing.T) {
	expect(t, nil, []string{"xa", "-q", `OUT(1); ERR(2); OUT(3); BASH("echo 4 >&2"); OUT(5); !! 6`},
		"1\n2\n3\n4\n5\nERROR: 6\n  at -:1:53     ...; OUT(5); !! 6\n  at -:1:1                OUT(1); ERR...\n", 0)
}

type writerFunc func([]byte) (int, error)

func (f writerFunc) Write(p []byte) (int, error) { return f(p) }

// Each program would never end if its output stayed in the buffer: the failure
// of the write is what stops it.
func TestOutputAppearsBeforeWaiting(t *testing.T) {
	never, _ := io.Pipe()
	for _, rest := range []string{"SLEEP(1000000000)", "FIRST(INL)", "LOOP", "WHILE2(TRUE; 0)", "LOOP | OUT(2) !? 0"} {
		var first string
		output, status := run(t, func(h *xarpite.Host) {
			h.Stdin, h.Stdout = never, writerFunc(func(p []byte) (int, error) {
				first = string(p[:2])
				return 0, errors.New("disk full")
			})
		}, "xa", "-q", "OUT(1); "+rest)
		if first != "1\n" || status != 1 || !strings.HasPrefix(output, "ERROR: cannot write to standard output: disk full\n") {
			t.Errorf("%s: wrote %q, status %d, message %q", rest, first, status, output)
		}
	}
}

func TestClosedPipeEndsQuietly(t *testing.T) {
	closed := writerFunc(func([]byte) (int, error) { return 0, syscall.EPIPE })
	expect(t, func(h *xarpite.Host) { h.Stdout = closed }, []string{"xa", "LOOP"}, "", 1)
}
