package main

import (
	"fmt"
	"strings"
	"testing"

	"github.com/google/go-cmp/cmp"
)

func TestInstrument(t *testing.T) {
	const source = `package p

func f(a, b bool) int {
	n := 0
	if a && b {
		n++
		return n
	}
	panic(n)
}
`
	var inj injector
	out, err := inj.instrument("p.go", []byte(source))
	if err != nil {
		t.Fatal(err)
	}
	code := strings.Join(strings.Fields(string(out)), "")
	for _, want := range []string{
		"iffaultswitch.Force(1,2,a)&&faultswitch.Force(3,4,b){",
		"if!faultswitch.On(5){n++}",
		"{n:=0if",
		"}panic(n)}",
	} {
		if !strings.Contains(code, want) {
			t.Errorf("no %s in\n%s", want, out)
		}
	}
	var got []string
	for _, f := range inj.faults {
		got = append(got, fmt.Sprint(f))
	}
	want := []string{
		"p.go:5:5: the condition is always false",
		"p.go:5:5: the condition is always true",
		"p.go:5:10: the condition is always false",
		"p.go:5:10: the condition is always true",
		"p.go:6:3: the statement is skipped",
	}
	if diff := cmp.Diff(want, got); diff != "" {
		t.Error(diff)
	}
}
