// Command xa is the reference interpreter for Xarpite. Through a link named
// xarpite or flc it acts as that command.
package main

import (
	"context"
	"os"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func main() {
	os.Exit(xarpite.Main(context.Background(), xarpite.System(), os.Args))
}
