package process

import "syscall"

// No example runs on Windows. These let the subcommands that run none compile.

func ownSession() *syscall.SysProcAttr       { return nil }
func signalGroup(int, syscall.Signal) bool   { return false }
func signalProcess(int, syscall.Signal) bool { return false }
func isLethal(syscall.Signal) bool           { return false }

// IsFault reports whether a signal is one that a program brings on itself.
func IsFault(syscall.Signal) bool { return false }
