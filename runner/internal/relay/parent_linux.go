package relay

import "syscall"

// diesWithParent passes on the one signal that a relay cannot catch.
func diesWithParent() *syscall.SysProcAttr { return &syscall.SysProcAttr{Pdeathsig: syscall.SIGKILL} }
