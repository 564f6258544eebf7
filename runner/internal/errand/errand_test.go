package errand

import (
	"bufio"
	"slices"
	"strings"
	"testing"

	"mvdan.cc/sh/v3/syntax"
)

func prepare(script string) (string, bool) {
	isProgram := func(name string) bool { return name == "xa" || name == "a=b" }
	return Prepare(script, isProgram, []string{"passed=1"})
}

var fitting = []string{
	"xa 1; xa 2 2>/dev/null; echo $?", "printf 'a' | xa | tr a b", `for v in 4 5; do xa "$v" >f || :; done`,
	`test "$(xa)" = "$(xa)"`, "v=1; xa $v <f # why", "{\n mkdir d\n xa *\n}", "xa <<E\n$v\nE",
}

func TestPrepare(t *testing.T) {
	for _, script := range fitting {
		if _, ok := prepare(script); !ok {
			t.Errorf("%q is refused", script)
		}
	}
	for why, scripts := range map[string][]string{
		"calls overlap":           {"xa & xa", "xa | xa", "xa | cat |& { xa; }", `xa | grep "$(xa)"`, "cat <(xa)", "coproc xa"},
		"a call may be signalled": {"xa | kill 0", "timeout 1 xa; xa", "$tool; xa", "eval :; xa", "f() { :; }; xa"},
		"a call inherits something else": {
			"cd d; xa", "a=1 xa", "export a=1; xa", "passed=2; xa", "HOME=; xa", "for PATH in .; do xa; done", "umask 0; xa",
			"printf -v HOME a; xa", "printf '-v' HOME a; xa", "printf $o HOME a; xa", "xa ${HOME:=a}", "xa $((HOME=1))", "a[HOME=1]=1; xa",
		},
		"a file is not as if opened anew": {"{ xa; xa; } >f", "xa >>f", "xa <>f", "xa 3>f", "xa >&3", "xa 2>&-", "xa 0>f", "xa 2>f <<<$(xa)"},
		"it is not understood":            {"xa '", "xa\r", "xa \\\n1"},
		"no function would be called":     {"echo 1", "other 1", "a=b"},
	} {
		for _, script := range scripts {
			if _, ok := prepare(script); ok {
				t.Errorf("%q is taken, though %s", script, why)
			}
		}
	}
}

func FuzzPrepare(f *testing.F) {
	for _, script := range fitting {
		f.Add(script)
	}
	f.Fuzz(func(t *testing.T, script string) {
		prepared, ok := prepare(script)
		if !ok {
			return
		}
		_, err := syntax.NewParser().Parse(strings.NewReader(prepared), "")
		if err != nil || !strings.HasSuffix(prepared, script) || strings.Count(prepared, "\n") != strings.Count(script, "\n") {
			t.Errorf("%q became %q: %v", script, prepared, err)
		}
	})
}

func TestRead(t *testing.T) {
	const whole = "7\x002\x00xa\x00\x00a\nb\x00"
	request, err := Read(bufio.NewReader(strings.NewReader(whole)))
	if err != nil || request.shell != "7" || !slices.Equal(request.Argv, []string{"xa", "", "a\nb"}) {
		t.Errorf("got %+v, %v", request, err)
	}
	for length := range len(whole) {
		if request, err := Read(bufio.NewReader(strings.NewReader(whole[:length]))); err == nil {
			t.Errorf("%q, which is cut short, is read as %+v", whole[:length], request)
		}
	}
}
