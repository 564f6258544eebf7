//go:build unix && !linux

package relay

import "syscall"

// diesWithParent cannot be had here: the program lives until its example ends.
func diesWithParent() *syscall.SysProcAttr { return nil }
