package process

import (
	"os"
	"os/exec"
	"strings"
	"testing"
)

func TestAGuardActsOnlyOnItsCharge(t *testing.T) {
	dir := t.TempDir()
	mark := "GUARDED=" + dir
	byHand := exec.Command(os.Args[0], guardArgument)
	byHand.Stdin = strings.NewReader(dir + " " + mark + "\n")
	if err := byHand.Run(); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(dir); err != nil {
		t.Fatalf("a guard that was started by hand acted: %v", err)
	}

	guard, err := NewGuard(dir, mark)
	if err != nil {
		t.Fatal(err)
	}
	if err := guard.Close(); err != nil {
		t.Fatal(err)
	}
	if _, err := os.Stat(dir); err == nil {
		t.Error("the guard left its folder")
	}
}
