package hint_test

import (
	"os"
	"regexp"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/cmd/xa-conform/internal/hint"
	"github.com/xa-conform/xa-conform/spec"
)

func TestHint(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, dir := range []string{"docs/data", "test"} {
		if err := os.MkdirAll(dir, 0o777); err != nil {
			t.Fatal(err)
		}
	}
	for _, file := range []string{"docs/data/tea.csv", "top.txt"} {
		if err := os.WriteFile(file, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	const (
		none      = "^$"
		missing   = "cat: f: No such file or directory"
		nextFence = "|```|```console|"
	)
	for _, c := range []struct {
		fence              string // lines separated by "|"; the last command is the one that failed
		actual             string // the output of that command
		want               string // a regular expression for the hint
		oneShell, hasFiles bool
	}{
		{fence: "$ echo a > f|$ true|$ cat f|a", actual: missing, want: "line 2 did.*--one-shell"},
		{fence: `$ cp a 'b.txt'|$ xa 'READ("./b.txt")'|a`, want: "--one-shell"},
		{fence: "$ mkdir -p d|$ wc d/x|a", want: "--one-shell"},
		{fence: "$ touch f|$ ls|f", want: "--one-shell"},
		{fence: "$ n=1|$ echo $n|1", want: "--one-shell"},
		{fence: "$ f() { :; }|$ f|1", want: "--one-shell"},
		{fence: "$ export N=1|$ env|N=1", want: "--one-shell"},
		{fence: "$ cd /|$ pwd|/", want: "--one-shell"},
		{fence: "$ false|$ echo $?|1", want: "--one-shell"},
		{fence: "$ n=1 true|$ echo $n|1", want: none},
		{fence: "$ n=1|$ n=2; echo $n|1", want: none},
		{fence: "$ true|$ false; echo $?|2", want: none},
		{fence: "$ a > f|$ b > f; cat f|1", want: none},
		{fence: "$ a > /dev/null|$ b 2> /dev/null|1", want: none},
		{fence: "$ n=1|$ echo $n|2", oneShell: true, want: none},
		{fence: "$ a > f" + nextFence + "$ cat f|a", want: "fences share nothing.*one-shell"},
		{fence: "$ a > f" + nextFence + "$ cat f|a", oneShell: true, want: "in one fence$"},
		{fence: "$ cd /" + nextFence + "$ pwd|/", want: none},

		{fence: "$ wc -l < data/tea.csv|3", want: "--files docs copies data/tea.csv"},
		{fence: "$ cat ./top.txt|3", want: `--files \. `},
		{fence: "$ cat f|a", actual: missing, want: "empty directory; --files DIR"},
		{fence: "$ cat f|a", actual: missing, hasFiles: true, want: none},
		{fence: "$ cat g|" + missing, actual: missing + "!", want: none},
		{fence: "$ go test .|ok", want: none},
		{fence: "$ a > top.txt|ok", want: none},

		{fence: "$ a|no|[2]", actual: "no", want: `"\[2\]".*status=2 `},
		{fence: "$ false|[1]", want: "status=1 "},
		{fence: "$ a|? 3|no", actual: "no", want: "status=3 "},
		{fence: "$ a|? failed", want: "status=N "},
		{fence: "$ a|v* (glob)|[1]", actual: "v1", want: "status=1 .*match=glob "},
		{fence: `$ a|v\d (re)`, actual: "v1", want: "match=regex "},
		{fence: "$ a|1|...|9", actual: "1\n2\n9", want: "any lines.*match=regex "},
		{fence: "$ a|took [..]s", actual: "took 1s", want: "match=glob "},
		{fence: "$ a|1|# remark", actual: "1", want: "is a comment"},
		{fence: "$ a|1", actual: "1\n\n# 2", want: "read as a comment"},
		{fence: "$ a|1|# 2", actual: "1\n# 3", want: none},
		{fence: "$ xa '[1]'|[1]", actual: "1", want: none},
		{fence: "$ xa '[1], [2]'|[1]|[2]", actual: "[1]\n[3]", want: none},
		{fence: "$ a|wait...|1", actual: "wait...\n2", want: none},
	} {
		content := "```console\n" + strings.ReplaceAll(c.fence, "|", "\n") + "\n```"
		page, err := spec.Reader{Dialect: "console", OneShell: c.oneShell}.Parse("docs/p.md", []byte(content))
		if err != nil {
			t.Fatal(err)
		}
		last := len(page.Examples) - 1
		got := hint.Failure{Example: page.Examples[last], Earlier: page.Examples[:last], Actual: c.actual, IsConsole: true, HasFiles: c.hasFiles}.Hint()
		if !regexp.MustCompile(c.want).MatchString(got) {
			t.Errorf("%s:\ngot  %q\nwant %s", c.fence, got, c.want)
		}
	}
}
