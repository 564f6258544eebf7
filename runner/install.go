package runner

import (
	"fmt"
	"os"
	"path/filepath"
	"strings"
	"syscall"
)

// install makes link run program under link's own name, which launchers look at.
func install(link, program string) error {
	if program == "" {
		return writeScript(link, fmt.Sprintf(`echo "${0##*/}" > "$XA_CONFORM_CASE/%s"; exit 127`, absentMark))
	}
	if err := checkProgram(program); err != nil {
		return err
	}
	program, err := filepath.Abs(program)
	if err != nil {
		return err
	}
	if filepath.Base(program) == filepath.Base(link) && interpreterOf(program) != "" {
		// It has the name already, and may look for its files beside $0.
		return writeScript(link, "exec "+shellQuote(program)+` "$@"`)
	}
	return os.Symlink(program, link)
}

// interpreterOf returns the program on a script's #! line, or "" if it has none.
func interpreterOf(program string) string {
	f, err := os.Open(program)
	if err != nil {
		return ""
	}
	defer f.Close()
	start := make([]byte, 256)
	n, _ := f.Read(start)
	line, isScript := strings.CutPrefix(string(start[:n]), "#!")
	if line = strings.TrimLeft(line, " \t"); !isScript {
		return ""
	}
	return line[:strings.IndexAny(line+" ", " \t\n")]
}

func writeScript(name, body string) error {
	// A child forked meanwhile would hold the file open, and running it would fail as "text file busy".
	syscall.ForkLock.RLock()
	defer syscall.ForkLock.RUnlock()
	return os.WriteFile(name, []byte("#!/bin/sh\n"+body+"\n"), 0o777)
}
