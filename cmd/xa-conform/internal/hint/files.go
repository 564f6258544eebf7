package hint

import (
	"fmt"
	"os"
	"path/filepath"
	"regexp"
	"slices"
	"strings"
)

// missingFile matches the usual words for a file that is not there. They come from
// any program that an example calls, so their text is all that there is to go by.
var missingFile = regexp.MustCompile(`(?i)no such file|file ?not ?found|ENOENT|(cannot|can't|could not|unable to|failed to) (open|access|stat)`)

// lacksFile reports whether the output complains of a missing file, and should not.
func (f Failure) lacksFile() bool {
	return missingFile.MatchString(f.Actual) && !missingFile.MatchString(f.Example.Expected)
}

// filesHint is for a command that reads a file which it does not make.
func (f Failure) filesHint() string {
	if f.HasFiles {
		return ""
	}
	const cause = "each example starts in an empty directory"
	lacksFile := f.lacksFile()
	own := effectsOf(f.Example.Command)
	for _, word := range wordsOf(f.Example.Command) {
		// A bare word such as "test" is often a folder's name by chance.
		isPath := strings.ContainsAny(word, "./") || lacksFile && strings.Contains(f.Actual, word)
		if !isPath || word == "." || !filepath.IsLocal(word) || slices.Contains(own.files, word) {
			continue
		}
		for _, dir := range []string{filepath.Dir(f.Example.File), "."} {
			if _, err := os.Stat(filepath.Join(dir, word)); err == nil {
				return fmt.Sprintf("%s; --files %s copies in the folder that has %s", cause, dir, word)
			}
		}
	}
	if lacksFile {
		return cause + "; --files DIR copies a folder into it"
	}
	return ""
}
