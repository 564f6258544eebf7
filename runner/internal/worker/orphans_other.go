//go:build unix && !linux

package worker

func adoptOrphans() (ok bool) { return false }
