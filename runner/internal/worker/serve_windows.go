package worker

import (
	"errors"
	"os"
)

// Serve returns at once: no example runs on Windows.
func Serve(func(argv []string) int) {}

func socketPair() (harnessEnd, workerEnd *os.File, err error) { return nil, nil, errors.ErrUnsupported }

func sendFile(socket, file *os.File) error { return errors.ErrUnsupported }
