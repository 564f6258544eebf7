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
	links      []string

	mu    sync.Mutex
	idle  []string // script files that no case is using
	names int
}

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
	if ws.root = root; strings.ContainsRune(root, os.PathListSeparator) {
		return fmt.Errorf("the temporary folder %s cannot be put on PATH; set TMPDIR to another", root)
	}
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
		ws.links = append(ws.links, filepath.Join(bin, name))
		if err := install(filepath.Join(bin, name), program); err != nil {
			return err
		}
	}
	return nil
}

// checkLinks makes sure that no example can have reached an installed program.
func (ws *workspace) checkLinks() error {
	for _, link := range ws.links {
		if checkProgram(link) != nil {
			return fmt.Errorf("%s was removed while the examples ran", filepath.Base(link))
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
