package xarpite_test

import (
	"context"
	"fmt"
	"os"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

func Example() {
	interpreter := xarpite.Interpreter{Host: xarpite.Host{
		Stdin:  strings.NewReader("tea,3\nrice,12\n"),
		Stdout: os.Stdout,
	}}
	if err := interpreter.Run(context.Background(), `INL >> CSVD | "$(_.0) x$(_.1)"`); err != nil {
		fmt.Println(err)
	}
	// Output:
	// tea x3
	// rice x12
}

func ExampleInterpreter_Eval() {
	var sandbox xarpite.Interpreter
	result, err := sandbox.Eval(context.Background(), `{squares: [1 .. 4 | _ * _]}`)
	fmt.Println(result, err)

	_, err = sandbox.Eval(context.Background(), `READL("/etc/hosts")`)
	fmt.Println(err)
	// Output:
	// map[squares:[1 4 9 16]] <nil>
	// -:1:6: the host gives this program no files
}
