package process

import "syscall"

// Examples cannot run on Windows. These stubs let the rest of xa-conform compile there.

func newSession() *syscall.SysProcAttr     { return nil }
func signalGroup(int, syscall.Signal) bool { return false }
func sessionOf(int) int                    { return 0 }
func groupOf(int) int                      { return 0 }
func isLethal(syscall.Signal) bool         { return false }
func awaitExit(int)                        {}

// IsFault reports whether a signal comes from a program's own error, as SIGSEGV does.
func IsFault(syscall.Signal) bool { return false }
