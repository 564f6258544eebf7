package xarpite

import (
	"fmt"
	"io"
	"io/fs"
	"net/http"
	"os"
	"os/exec"
	"time"
)

// A Host is everything outside the script. What is left nil is absent: there is
// no input, output is dropped, and the builtins for files, processes or the
// network raise an error.
type Host struct {
	Stdin          io.Reader
	Stdout, Stderr io.Writer
	Args           []string
	Env            []string // as NAME=value
	Dir            string   // absolute; relative paths start here

	Files FileSystem
	Exec  func(*exec.Cmd) error // runs a command to its end
	HTTP  *http.Client
}

// A FileSystem is used as the functions of package os with these names are.
// It is given absolute paths. One that has links needs an Lstat method too.
type FileSystem interface {
	Open(name string) (io.ReadCloser, error)
	Create(name string) (io.WriteCloser, error)
	ReadDir(name string) ([]fs.DirEntry, error)
	Stat(name string) (fs.FileInfo, error)
}

// These bound one request of the system host, its body included.
const (
	fetchTimeout = 60 * time.Second
	maxRedirects = 20
)

func checkRedirect(_ *http.Request, via []*http.Request) error {
	if len(via) > maxRedirects {
		return fmt.Errorf("more than %d redirects", maxRedirects)
	}
	return nil
}

// System returns the host of this process, with all of its rights.
func System() Host {
	dir, err := os.Getwd()
	if err != nil {
		dir = "." // it has been removed; files will fail with their own message
	}
	return Host{
		Stdin: os.Stdin, Stdout: os.Stdout, Stderr: os.Stderr, Env: os.Environ(), Dir: dir,
		Files: systemFiles{}, Exec: (*exec.Cmd).Run, HTTP: &http.Client{Timeout: fetchTimeout, CheckRedirect: checkRedirect},
	}
}

type systemFiles struct{}

func (systemFiles) Open(name string) (io.ReadCloser, error)    { return os.Open(name) }
func (systemFiles) ReadDir(name string) ([]fs.DirEntry, error) { return os.ReadDir(name) }
func (systemFiles) Stat(name string) (fs.FileInfo, error)      { return os.Stat(name) }
func (systemFiles) Lstat(name string) (fs.FileInfo, error)     { return os.Lstat(name) }

func (systemFiles) Create(name string) (io.WriteCloser, error) {
	return os.OpenFile(name, os.O_WRONLY|os.O_CREATE|os.O_TRUNC, 0o666)
}
