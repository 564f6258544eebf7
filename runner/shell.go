package runner

import (
	"os"
	"os/exec"
	"path/filepath"
	"strings"
)

// The files, in a case's home, by which its shell tells us what it saw.
const (
	absentMark = ".absent"  // holds the name of a program that the implementation lacks
	crashMark  = ".crashed" // holds the statuses of a pipeline in which something crashed
)

// crashTrap watches the statuses that the shell's own does not show. They are
// those of SIGILL, SIGABRT, SIGBUS, SIGFPE and SIGSEGV, which no example sends
// on purpose. It takes no line of its own, so that line numbers stay true.
const crashTrap = `trap 'case " ${PIPESTATUS[*]} " in *" 13"[24569]" "*) echo "${PIPESTATUS[*]}" >"$XA_CONFORM_CASE/` + crashMark + `";; esac' DEBUG EXIT; `

// isSimple reports whether a script is surely one program and no more, so that
// the shell's status is that program's and nothing is left running beside it.
func isSimple(script string) bool {
	for i, part := range strings.Split(script, "'") {
		if i%2 == 0 && strings.ContainsAny(part, "|&;\n(`\"\\") {
			return false
		}
	}
	return true
}

// command prepares the shell of a case.
func (ws *workspace) command(script, home, dir string) (*exec.Cmd, error) {
	const maxArgument = 100 << 10 // Linux refuses one of 128 KiB
	prelude := crashTrap
	if isSimple(script) {
		prelude = "" // which lets the shell become the program, saving a process
	}
	if script = prelude + script; len(script) > maxArgument {
		if err := os.WriteFile(filepath.Join(home, ".command"), []byte(script), 0o600); err != nil {
			return nil, err
		}
		script = `. "$XA_CONFORM_CASE/.command"`
	}
	env := append([]string{"HOME=" + home, "TMPDIR=" + home, caseVariable + home}, ws.env...)
	return &exec.Cmd{Path: ws.bash, Args: []string{"bash", "-c", script}, Dir: dir, Env: env}, nil
}

// caseVariable is inherited by every process of a case, and so finds those that
// have left its process group.
const caseVariable = "XA_CONFORM_CASE="

func readMark(home, mark string) string {
	content, _ := os.ReadFile(filepath.Join(home, mark))
	return strings.TrimSpace(string(content))
}
