package runner_test

import (
	"os"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

func TestUpdateRefusesTheOutputOfAFailedCommand(t *testing.T) {
	t.Chdir(t.TempDir())
	const noJar, acceptsOnly1 = "echo 'cannot open jar' >&2; exit 1", `[ "$1" = 1 ] || { echo refused; exit 1; }`
	for _, c := range []struct {
		body, command string
		hasProbe      bool
		refusal       string
	}{
		{noJar, "xa 2", true, "the program does not start"},
		{noJar, "xa 2 2>&1 | cat", true, "the program does not start"},
		{noJar, "xa 2", false, "no call of xa succeeded"},
		{acceptsOnly1, "xa 1; echo new", true, ""},
		{acceptsOnly1, "xa 2", true, "the command failed with exit status 1; if that is right, use --force"},
		{acceptsOnly1, "xa 2 | cat", true, "xa failed with exit status 1"},
		{"", "cat fruit", true, "the command failed with exit status 1"},
		{"", "cat fruit | sort", true, `a command failed: "cat: fruit: No such file`},
		{"", "touch f; cd f; echo here", true, "a command failed"},
		{`[ "$1" = 1 ] || no-such-engine 2>&-`, "xa 2; echo done", true, "xa exited with status 127"},
		{"", "no-such-tool 2>/dev/null | cat; echo done", true, "the command no-such-tool was not found"},
		{"", "bash -c 'no-such-tool 2>&-; echo done'", true, "the command no-such-tool was not found"},
		{"", "echo a | xargs no-such-tool | cat", true, "a command could not start"},
		{"", "./absent.sh | cat", true, "a command could not start"},
		{"", "./absent.sh 2>/dev/null | cat", true, "it prints nothing now"},
		{"", "find . -name '*.txt'", true, "it prints nothing now"},
		{"", "sh -c 'echo oops; exit 3' | cat", true, "a command failed with exit status 3"},
		{"", "cat fruit 2>/dev/null | wc -l", true, "a command failed with exit status 1"},
		{"", `echo "[$(cat fruit 2>&-)]"`, true, "a command failed with exit status 1"},
		{"", "yes | head -1", true, ""},
		{"", "if false; then :; else echo new; fi", true, ""},
	} {
		impl := script(t, c.body)
		if c.hasProbe {
			impl.Probes = map[string][]string{"xa": {"1"}}
		}
		pages, err := spec.Reader{}.Read(writeFile(t, "p.md", "```shell\n$ "+c.command+"\n# old-output\n```\n"))
		if err != nil {
			t.Fatal(err)
		}
		_, refusals, err := runner.Runner{}.Update(t.Context(), impl, pages, run(t, runner.Runner{}, impl, pages[0].Examples))
		after, _ := os.ReadFile("p.md")
		refusal, kept := refusals[pages[0].Examples[0].ID], strings.Contains(string(after), "old-output")
		if err != nil || !strings.Contains(refusal, c.refusal) || kept != (c.refusal != "") {
			t.Errorf("%s: error %v, refusal %q, page:\n%s", c.command, err, refusal, after)
		}
	}
}

func TestWaysToUpdateAFailure(t *testing.T) {
	t.Chdir(t.TempDir())
	const fence = "```shell\n$ echo new; exit 1\n# old\n```\n"
	var diff strings.Builder
	for _, c := range []struct {
		runner     runner.Runner
		page, want string
	}{
		{runner.Runner{ForceUpdate: true}, fence, "# new"},
		{runner.Runner{}, "<!-- xa-conform: status=1 -->\n" + fence, "# new"},
		{runner.Runner{ForceUpdate: true, UpdateDiff: &diff}, fence, "# old"},
	} {
		pages, err := spec.Reader{}.Read(writeFile(t, "p.md", c.page))
		if err != nil {
			t.Fatal(err)
		}
		none := runner.Implementation{}
		updated, _, err := c.runner.Update(t.Context(), none, pages, run(t, c.runner, none, pages[0].Examples))
		if after, _ := os.ReadFile("p.md"); err != nil || updated != 1 || !strings.Contains(string(after), c.want) {
			t.Errorf("updated %d, error %v, page:\n%s", updated, err, after)
		}
	}
	if !strings.Contains(diff.String(), "\n-# old\n+# new\n") {
		t.Errorf("the dry run wrote %q", diff.String())
	}
}

func TestUpdateRefusesAnExampleThatDependsOnAnEarlierOne(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, text := range []string{
		"```shell\n$ touch old-output\n$ ls\n# old-output\n```\n",
		"```shell one-shell\n$ r=$(xa 2>&1) || true\n$ echo $r\n# old-output\n```\n",
		"```shell one-shell\n$ sh -c 'echo oops; false' | cat >f\n$ cat f\n# old-output\n```\n",
		"<!-- xa-conform: one-shell -->\n```shell\n$ cat none >f\n$ wc -l <f\n# old-output\n```\n",
	} {
		pages, err := spec.Reader{}.Read(writeFile(t, "p.md", text))
		if err != nil {
			t.Fatal(err)
		}
		r, impl := runner.Runner{}, script(t, "echo oops; exit 1")
		updated, refusals, err := r.Update(t.Context(), impl, pages, run(t, r, impl, pages[0].Examples))
		if refusal := refusals[pages[0].Examples[1].ID]; err != nil || updated > 0 || !strings.Contains(refusal, "--force") {
			t.Errorf("%supdated %d, refusal %q, error %v", text, updated, refusal, err)
		}
	}
}
