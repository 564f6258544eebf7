package runner_test

import (
	"os"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

func TestUpdateRecordsNoFailureToStart(t *testing.T) {
	t.Chdir(t.TempDir())
	const noJar, picky = "echo 'cannot open jar' >&2; exit 1", `[ "$1" = 1 ] || { echo refused; exit 1; }`
	for _, c := range []struct {
		body, command string
		hasProbe      bool
		refusal       string
	}{
		{noJar, "xa 2", true, "the program does not start"},
		{noJar, "xa 2 2>&1 | cat", true, "the program does not start"},
		{noJar, "xa 2", false, "no call of xa succeeded"},
		{picky, "xa 2", true, ""},
		{`[ "$1" = 1 ] || no-such-engine 2>&-`, "xa 2; echo done", true, "xa exited with status 127"},
		{"", "no-such-tool 2>/dev/null | cat; echo done", true, "the command no-such-tool was not found"},
		{"", "bash -c 'no-such-tool 2>&-; echo done'", true, "the command no-such-tool was not found"},
		{"", "echo a | xargs no-such-tool | cat", true, "a command could not start"},
		{"", "./absent.sh | cat", true, "a command could not start"},
		{"", "./absent.sh 2>/dev/null | cat", true, "a command may be missing"},
	} {
		impl := script(t, c.body)
		if c.hasProbe {
			impl.Probes = map[string][]string{"xa": {"1"}}
		}
		pages, err := spec.Reader{}.Read(writeFile(t, "p.md", "```shell\n$ "+c.command+"\n# precious\n```\n"))
		if err != nil {
			t.Fatal(err)
		}
		_, refusals, err := runner.Runner{}.Update(t.Context(), impl, pages, run(t, runner.Runner{}, impl, pages[0].Examples))
		after, _ := os.ReadFile("p.md")
		refusal, kept := refusals[pages[0].Examples[0].ID], strings.Contains(string(after), "precious")
		if err != nil || !strings.Contains(refusal, c.refusal) || kept != (c.refusal != "") {
			t.Errorf("%s: error %v, refusal %q, page:\n%s", c.command, err, refusal, after)
		}
	}
}
