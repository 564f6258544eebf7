package launch

import (
	"os"
	"slices"
	"strings"
	"testing"
)

func TestAbsolutePaths(t *testing.T) {
	t.Chdir(t.TempDir())
	here, _ := os.Getwd()
	for _, dir := range []string{"run", "lib"} {
		if err := os.Mkdir(dir, 0o777); err != nil {
			t.Fatal(err)
		}
	}
	for _, file := range []string{"xa.jar", "my-xa", "lib/a.jar"} {
		if err := os.WriteFile(file, nil, 0o666); err != nil {
			t.Fatal(err)
		}
	}
	for line, want := range map[string]string{ // @ stands for the current directory
		"java -jar xa.jar":                    "-jar @/xa.jar",
		"java -cp .:lib/a.jar:/opt/b Main":    "-cp @/.:@/lib/a.jar:/opt/b Main",
		"java -cp lib Main":                   "-cp @/lib Main",
		"java -cp lib/* -Dconf=xa.jar Main":   "-cp @/lib/* -Dconf=@/xa.jar Main",
		"python3 -I -B my-xa":                 "-I -B @/my-xa",
		"deno run my-xa absent.ts":            "run @/my-xa absent.ts",
		"docker run -v ./lib:/l my-xa xa.jar": "run -v @/lib:/l my-xa xa.jar",
	} {
		words := strings.Fields(line)
		got := strings.ReplaceAll(strings.Join(absolutePaths(words[0], words[1:]), " "), here, "@")
		if got != want {
			t.Errorf("%s: got %s", line, got)
		}
	}
}

func TestSearchPathKeepsItemsThatAreNotFiles(t *testing.T) {
	t.Chdir(t.TempDir())
	for _, arguments := range [][]string{
		{"-cp", WorkingDirectory + "/lib"},
		{"-cp", "/opt/a.jar:" + WorkingDirectory},
		{"-I", "{}"},
	} {
		if got := absolutePaths("tool", arguments); !slices.Equal(got, arguments) {
			t.Errorf("got %q, want %q", got, arguments)
		}
	}
}

func TestParseRefuses(t *testing.T) {
	for line, want := range map[string]string{
		"sh":              "no such file",
		"no-such-tool -x": "no-such-tool is not on PATH",
		"sh x | cat":      "needs a shell in a script",
		"sh 'x":           "nor a valid command",
		"sh $NO_SUCH_VAR": "NO_SUCH_VAR",
		"sh $(date)":      "nor a valid command",
		" ":               "it is empty",
	} {
		if _, _, err := Parse(line); err == nil || !strings.Contains(err.Error(), want) {
			t.Errorf("%q: got %v, want %q", line, err, want)
		}
	}
}

func FuzzParse(f *testing.F) {
	f.Add(`sh -c 'a b' "$PWD:/w" ~/x`)
	f.Fuzz(func(t *testing.T, line string) {
		program, _, err := Parse(line)
		if err == nil && Check(program) != nil {
			t.Errorf("%q leads to %q, which cannot run", line, program)
		}
	})
}
