package hint

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// missingFile matches common error messages about a missing file. An example can call
// any program, so the text of the message is the only available information.
var missingFile = regexp.MustCompile(`(?i)no such file|file ?not ?found|ENOENT|(cannot|can't|could not|unable to|failed to) (open|access|stat)`)

// lacksFile reports whether the actual output has an error about a missing file, and
// the expected output does not.
func (f Failure) lacksFile() bool {
	return missingFile.MatchString(f.Actual) && !missingFile.MatchString(f.Example.Expected)
}

// filesHint suggests --files if the command reads a file that it does not create.
func (f Failure) filesHint() string {
	if f.HasFiles {
		return ""
	}
	const cause = "each example starts in an empty directory"
	lacksFile := f.lacksFile()
	current := effectsOf(f.Example.Command)
	for _, word := range possiblePaths(f.Example.Command) {
		// A word such as "test" often equals a directory name by coincidence. So a word
		// without "." or "/" counts as a path only if the error message mentions it.
		isPath := strings.ContainsAny(word, "./") || (lacksFile && strings.Contains(f.Actual, word))
		if !isPath || word == "." || !filepath.IsLocal(word) || slices.Contains(current.files, word) {
			continue
		}
		for _, dir := range []string{filepath.Dir(f.Example.File), "."} {
			if _, err := os.Stat(filepath.Join(dir, word)); err == nil {
				return fmt.Sprintf("%s; --files %s copies %s into it", cause, dir, word)
			}
		}
	}
	if lacksFile {
		return cause + "; --files DIR copies the files of DIR into it"
	}
	return ""
}
