package runner

import (
	"bytes"
	"fmt"
	"os"
	"path/filepath"
	"syscall"
)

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
