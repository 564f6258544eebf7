package process

import "syscall"

// No example runs on Windows. These let the subcommands that run none compile.

func newSession() *syscall.SysProcAttr     { return nil }
func signalGroup(int, syscall.Signal) bool { return false }
func sessionOf(int) int                    { return 0 }
func groupOf(int) int                      { return 0 }
func isLethal(syscall.Signal) bool         { return false }
func awaitExit(int)                        {}

// IsFault reports whether a signal comes from a program's own error, as SIGSEGV does.
func IsFault(syscall.Signal) bool { return false }
