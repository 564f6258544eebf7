package spec_test

import (
	"fmt"
	"strings"
	"testing"

	"github.com/xa-conform/xa-conform/spec"
)

func TestKeepGoing(t *testing.T) {
	const good = "'''shell\n$ good\n'''\n"
	for content, want := range map[string]string{
		"'''shell\n$ a\n# 1\n$ b\n#2\n#3\n'''\n" + good:               "[5 bad 9 good]",
		good + "'''shell\n$ a\n":                                      "[2 good 4 bad]",
		"<!-- xa-conform: skip -->\n'''shell\n$ a\n'''\n" + good:      "[1 bad 6 good]",
		"'''shell status=x\n$ a\n'''\n" + good:                        "[1 bad 5 good]",
		"<!-- xa-conform: skip \"x\" -->\ntext\n" + good + good:       "[1 bad 3 bad 7 good]",
		"<!-- xa-conform: skip \"x\" -->\n'''sh\n$ a\n'''\n" + good:   "[1 bad 6 good]",
		"text\n\n    '''shell\n    $ a\n    '''\n" + good:             "[3 bad 7 good]",
		"<!-- xa-conform: match=regex -->\n'''shell\n$ a\n# (\n'''\n": "[3 bad]",
		good + "\xff": "[4 bad]",
		"'''shell\n$ a \\\n# 1\n'''\n'''shell\n$ a \\\n# 1\n'''\n\n\n": "[2 bad 6 bad]",
	} {
		page := parse(t, spec.Reader{KeepGoing: true}, content)
		var got []string
		ids := map[string]bool{}
		for _, e := range page.Examples {
			ids[e.ID] = true
			if e.Malformed == "" {
				got = append(got, fmt.Sprint(e.Line, " ", e.Command))
				continue
			}
			got = append(got, fmt.Sprint(e.Line, " bad"))
			if _, isPlain := e.PlainCall(); isPlain || e.Invocations("a") != nil || page.CanExpect(e, "") == nil {
				t.Errorf("%q: line %d passes for a command", content, e.Line)
			}
		}
		if fmt.Sprint(got) != want || len(ids) != len(got) {
			t.Errorf("%q: got %v with %d ids, want %s", content, got, len(ids), want)
		}
	}
}

func TestAFenceThatSaysNotToRun(t *testing.T) {
	for info, want := range map[string]string{
		"shell,ignore":                    "its fence says ignore",
		"shell do not run":                "its fence says not-run",
		"shell non-executable":            "its fence says non-executable",
		"shell SKIP":                      "its fence says SKIP",
		"shell:no_run":                    "its fence says no_run",
		"shell\u3000no-test":              "its fence says no-test",
		"{.shell .noexec}":                "its fence says .noexec",
		"shell{skip}":                     "its fence says skip",
		"shell,ignore-windows":            "its fence says ignore-windows",
		"{shell, eval=FALSE}":             "its fence says eval=FALSE",
		`shell {"name":"a", "skip":true}`: "its fence says skip=true",
		`shell skip "no network"`:         "no network",
		`shell xa-conform: skip "why"`:    "why",
		"shell Don't Run":                 "its fence says not-Run",
		"shell never run":                 "its fence says not-run",
		"shell docs-ci-skip":              "its fence says docs-ci-skip",
		"shell @disable":                  "its fence says @disable",
		"shell doctest:+SKIP":             "its fence says doctest=+SKIP",
		"shell {eval=F}":                  "its fence says eval=F",
		"shell skip=false run=true":       "",
		`shell title="skip this" "skip"`:  "",
		"shell title=ignore skipper":      "",
		"shell:skip.sh":                   "",
	} {
		if got := parse(t, spec.Reader{}, "'''"+info+"\n$ a\n'''").Examples[0].Skip; got != want {
			t.Errorf("%s: Skip is %q, want %q", info, got, want)
		}
	}
	for comment, skips := range map[string]bool{"$MDX skip": true, "notest": true, "Do not run this": true, `xa_conform: skip "x"`: true,
		"markdownlint-disable MD014": false, "prettier-ignore": false, "a step to skip": false} {
		if got := parse(t, spec.Reader{}, "<!-- "+comment+" -->\n'''shell\n$ a\n'''").Examples[0].Skip; (got != "") != skips {
			t.Errorf("%s: Skip is %q", comment, got)
		}
	}
}

func TestOptionsAreNotDroppedInSilence(t *testing.T) {
	for _, opening := range []string{
		"```shell xa-conform: skp", "```shell one_shell", "```shell Timeout=1s",
		"{/* xa-conform: one-shell */}\n```shell", "[//]: # (xa-conform: one-shell)\n```shell",
	} {
		if _, err := (spec.Reader{}).Parse("p.md", []byte(opening+"\n$ a\n```")); !strings.HasPrefix(fmt.Sprint(err), "p.md:1: ") {
			t.Errorf("%q: got %v", opening, err)
		}
	}
	for _, comment := range []string{"{/* notest */}", "[//]: # (do not run)"} {
		if parse(t, spec.Reader{}, comment+"\n\n'''shell\n$ a\n'''").Examples[0].Skip == "" {
			t.Errorf("the fence after %s runs", comment)
		}
	}
}

func TestOptionsAfterTheLabel(t *testing.T) {
	e := parse(t, spec.Reader{}, "'''shell,one-shell title=\"timeout=1s\" {status=3 match=\"glob\"}\n$ a\n# *\n'''").Examples[0]
	if !e.OneShell || e.Timeout != 0 || e.Status == nil || *e.Status != 3 || e.Match != "glob" {
		t.Errorf("%+v", e)
	}
}

// The shell parser has no limit on its depth, and a stack overflow cannot be recovered from.
func TestDeepCommandsDoNotOverflowTheStack(t *testing.T) {
	t.Parallel()
	const brackets, size = 19_990, 100_000
	for _, command := range []string{
		"echo $((" + strings.Repeat("(", brackets),
		"echo " + strings.Repeat(`"$(`, brackets),
		"echo $((" + strings.Repeat("!", size),
		strings.Repeat("if ", size/3),
	} {
		if _, err := (spec.Reader{}).Parse("p.md", []byte("```shell\n$ "+command+"\n```")); !strings.Contains(fmt.Sprint(err), "never ends") {
			t.Errorf("%.20s: %v", command, err)
		}
	}
}
