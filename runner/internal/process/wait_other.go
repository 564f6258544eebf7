//go:build !linux

package process

import (
	"io"
	"os"
)

func awaitExit(int)                     {}
func inBatches(pipe *os.File) io.Reader { return pipe }
