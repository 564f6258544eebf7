// Package errand lets bash ask the harness to make a call for it, which saves
// the process of a relay.
//
// bash still interprets the whole command. The program's name is a function,
// which sends its words and waits for a status. The harness opens the
// function's standard files through /proc, so this is for Linux alone.
package errand

import (
	"bufio"
	"errors"
	"fmt"
	"io"
	"os"
	"strconv"
	"strings"
	"syscall"
)

// The shell writes requests to its descriptor 3 and reads answers from 4. The
// standard files are copied to 5, 6 and 7, as printf has 1 redirected meanwhile.
// An empty answer leaves the call to the relay on PATH.
const (
	function = `%[1]s() { local xa_conform_answer; ` +
		`{ builtin printf '%%s\0' "$BASHPID" $# %[1]s "$@" >&3; builtin read -u 4 xa_conform_answer; } 5<&0 6>&1 7>&2; ` +
		`[[ $xa_conform_answer ]] && return $xa_conform_answer; command %[1]s "$@" 3>&- 4<&-; }; `
	firstCopy = 5
)

// Possible reports whether this system's /proc shows our own processes.
func Possible() bool {
	self, _ := os.Readlink("/proc/self")
	return self == strconv.Itoa(os.Getpid())
}

// A Request is one call that a shell waits for.
type Request struct {
	Argv  []string
	shell string // its process id
}

// Read returns the next request.
func Read(requests *bufio.Reader) (Request, error) {
	var err error
	next := func() (word string) {
		if err == nil {
			word, err = requests.ReadString(0)
		}
		return strings.TrimSuffix(word, "\x00")
	}
	request := Request{shell: next()}
	arguments, countErr := strconv.ParseUint(next(), 10, 31)
	for err == nil && len(request.Argv) <= int(arguments) {
		request.Argv = append(request.Argv, next())
	}
	return request, errors.Join(err, countErr)
}

// Answer gives the shell the status of its call. A shell that has gone needs none.
func Answer(answers io.Writer, status int) { fmt.Fprintln(answers, status) }

// Decline has the shell make its call itself.
func Decline(answers io.Writer) { fmt.Fprintln(answers) }

// Files is a call's standard input, output and error.
type Files [3]*os.File

// Close closes those that are open.
func (files Files) Close() {
	for _, file := range files {
		file.Close()
	}
}

// Open opens the call's files anew. It fails where the program could tell them
// from the shell's own.
func (r Request) Open() (files Files, ok bool) {
	var written []string
	for i, mode := range []int{syscall.O_RDONLY, syscall.O_WRONLY, syscall.O_WRONLY} {
		link := "/proc/" + r.shell + "/fd/" + strconv.Itoa(firstCopy+i)
		target, _ := os.Readlink(link)
		if !strings.HasPrefix(target, "pipe:") && target != os.DevNull {
			info, err := os.Stat(link)
			if err != nil || !info.Mode().IsRegular() {
				break
			}
			if mode == syscall.O_WRONLY {
				written = append(written, target)
			}
		}
		// os.Open would make a pipe non-blocking.
		descriptor, err := syscall.Open(link, mode|syscall.O_CLOEXEC, 0)
		if err != nil {
			break
		}
		files[i] = os.NewFile(uintptr(descriptor), target)
	}
	sharesPosition := len(written) == 2 && written[0] == written[1]
	if files[2] == nil || sharesPosition {
		files.Close()
		return Files{}, false
	}
	return files, true
}
