package runner

import (
	"errors"
	"fmt"
	"io/fs"
	"os"
	"os/exec"
	"path/filepath"
	"runtime"
	"strconv"
	"strings"
	"sync"
)

// A workspace is the temporary folder of one run: its cases, and the folder of
// links that leads their PATH to the implementation.
type workspace struct {
	root, bash string
	env        []string
	hasAbsent  bool // some program is a stand-in

	mu    sync.Mutex
	idle  []string // script files that no case is using
	names int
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
	ws.env = []string{"LANG=" + locale, "SHELL=" + ws.bash} // without SHELL, bash spends time on the user database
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

// borrow returns a script file to use until giveBack, and the path for a new
// directory. Scripts, and the homes that testscript derives from them, are used
// again: making and removing files is most of what a small example costs.
func (ws *workspace) borrow() (script, dir string) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	ws.names++
	dir = filepath.Join(ws.root, strconv.Itoa(ws.names))
	if n := len(ws.idle); n > 0 {
		script, ws.idle = ws.idle[n-1], ws.idle[:n-1]
		return script, dir
	}
	return dir + ".txtar", dir
}

func (ws *workspace) giveBack(script string) {
	ws.mu.Lock()
	defer ws.mu.Unlock()
	ws.idle = append(ws.idle, script)
}

// overwrite is os.WriteFile without giving up the file's disk block first.
func overwrite(name, content string) error {
	f, err := os.OpenFile(name, os.O_WRONLY|os.O_CREATE, 0o600)
	if err != nil {
		return err
	}
	_, err = f.WriteString(content)
	return errors.Join(err, f.Truncate(int64(len(content))), f.Close())
}

// isUntouched reports whether dir is still an empty directory that we can use.
func isUntouched(dir string) bool {
	info, err := os.Lstat(dir)
	if err != nil || !info.IsDir() || info.Mode()&0o700 != 0o700 {
		return false
	}
	entries, err := os.ReadDir(dir)
	return err == nil && len(entries) == 0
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
	if os.Remove(dir) == nil {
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
