package runner_test

import (
	"context"
	"fmt"
	"log"
	"testing"

	"github.com/xa-conform/xa-conform/runner"
	"github.com/xa-conform/xa-conform/spec"
)

// TestDocs is all that a project needs to run its own docs under go test, with
// a subtest for each example.
func TestDocs(t *testing.T) {
	pages, err := spec.Reader{}.Read("testdata/docs")
	if err != nil {
		t.Fatal(err)
	}
	greeter := runner.Implementation{Programs: map[string]string{"greeter": "testdata/docs/greeter"}}
	runner.Runner{}.Test(t, greeter, pages)
}

// This example checks a project's docs against its program, and prints the results.
// To run them as subtests of go test instead, use Runner.Test.
func Example() {
	pages, err := spec.Reader{}.Read("testdata/docs")
	if err != nil {
		log.Fatal(err)
	}
	greeter := runner.Implementation{Programs: map[string]string{"greeter": "testdata/docs/greeter"}}
	run, err := runner.Runner{}.Run(context.Background(), greeter, spec.Examples(pages))
	if err != nil {
		log.Fatal(err)
	}
	for _, result := range run.Results {
		fmt.Println(result.Place(), result.Section, result.Status)
	}
	// Output: testdata/docs/greeter.md:6 [greeter Greeting someone] pass
}
