package runner

import (
	"bytes"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strings"
	"syscall"
)

// A workspace is the temporary folder of one run: its cases, and the folder of
// links that leads their PATH to the implementation.
type workspace struct {
	root, bash string
	env        []string
	hasAbsent  bool // some program is a stand-in
}

// absentMark is the file, in a case's home, that a stand-in writes its name to.
const absentMark = ".absent"

func newWorkspace(impl Implementation, env []string) (*workspace, error) {
	bash, err := exec.LookPath("bash")
	if err != nil {
		return nil, fmt.Errorf("examples need bash: %w", err)
	}
	root, err := os.MkdirTemp("", "xa-conform-")
	if err != nil {
		return nil, err
	}
	ws := &workspace{root: root, bash: bash}
	if err := ws.populate(impl, env); err != nil {
		ws.close()
		return nil, err
	}
	return ws, nil
}

func (ws *workspace) populate(impl Implementation, env []string) error {
	root, err := filepath.Abs(ws.root)
	if err == nil {
		root, err = filepath.EvalSymlinks(root)
	}
	if err != nil {
		return err
	}
	ws.root = root
	bin, path, locale := filepath.Join(root, "bin"), os.Getenv("PATH"), "C.UTF-8"
	if runtime.GOOS == "darwin" {
		locale = "en_US.UTF-8"
	}
	ws.env = []string{"LANG=" + locale}
	for _, variable := range env {
		if own, ok := strings.CutPrefix(variable, "PATH="); ok {
			path = own
		}
	}
	ws.env = append(append(ws.env, env...), "PATH="+bin+string(os.PathListSeparator)+path)
	if err := os.Mkdir(bin, 0o777); err != nil {
		return err
	}
	for name, program := range impl.Programs {
		if name == "" || name != filepath.Base(name) || name == "." || name == ".." {
			return fmt.Errorf("%q cannot be the name of a command", name)
		}
		if err := ws.install(filepath.Join(bin, name), program); err != nil {
			return err
		}
	}
	return nil
}

// install makes link run program under link's own name, which launchers look at.
func (ws *workspace) install(link, program string) error {
	if program == "" {
		ws.hasAbsent = true
		return writeScript(link, fmt.Sprintf(`echo "${0##*/}" > "$XA_CONFORM_CASE/%s"; exit 127`, absentMark))
	}
	if err := checkProgram(program); err != nil {
		return err
	}
	program, err := filepath.Abs(program)
	if err != nil {
		return err
	}
	if filepath.Base(program) == filepath.Base(link) && isScript(program) {
		// It has the name already, and may look for its files beside $0.
		return writeScript(link, "exec "+shellQuote(program)+` "$@"`)
	}
	return os.Symlink(program, link)
}

func isScript(program string) bool {
	f, err := os.Open(program)
	if err != nil {
		return false
	}
	defer f.Close()
	start := make([]byte, 2)
	_, err = f.Read(start)
	return err == nil && bytes.Equal(start, []byte("#!"))
}

func writeScript(name, body string) error {
	// A child forked meanwhile would hold the file open, and running it would fail as "text file busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(name, []byte("#!/bin/sh\n"+body+"\n"), 0o777)
}

// command prepares the shell of a case.
func (ws *workspace) command(script, home, dir string) (*exec.Cmd, error) {
	const maxArgument = 100 << 10 // Linux refuses one of 128 KiB
	if len(script) > maxArgument {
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

func (ws *workspace) absentProgramCalled(home string) string {
	if !ws.hasAbsent {
		return ""
	}
	name, _ := os.ReadFile(filepath.Join(home, absentMark))
	return strings.TrimSpace(string(name))
}

func (ws *workspace) close() {
	killStrays(caseVariable+ws.root+string(filepath.Separator), 0)
	removeTree(ws.root)
}

// removeTree also removes what an example has made unreadable.
func removeTree(dir string) {
	if dir == "" || os.Remove(filepath.Join(dir, "work")) == nil && os.Remove(dir) == nil {
		return // most examples leave nothing
	}
	_ = filepath.WalkDir(dir, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && entry.IsDir() {
			_ = os.Chmod(path, 0o700)
		}
		return nil
	})
	_ = os.RemoveAll(dir)
}
