package hint

import (
	"fmt"
	"slices"
	"strings"
)

// maxEarlier limits how many earlier commands are examined, because they are parsed
// again for each failure.
const maxEarlier = 50

// stateHint suggests one-shell if the command seems to need a file, a variable or other
// state from an earlier command that ran in a different shell.
func (f Failure) stateHint() string {
	e := f.Example
	if e.Fence == 0 { // The dialect has no fences, so one-shell cannot help.
		return ""
	}
	current := effectsOf(e.Command)
	// The files and names that the command uses but does not create itself.
	neededFiles := slices.DeleteFunc(possiblePaths(e.Command), func(word string) bool { return slices.Contains(current.files, word) })
	needsFile := func(file string) bool { return refersTo(neededFiles, file) }
	needsName := func(name string) bool {
		return slices.Contains(current.reads, name) && !slices.Contains(current.names, name)
	}
	lacksFile := f.lacksFile()
	for _, earlier := range slices.Backward(f.Earlier[max(0, len(f.Earlier)-maxEarlier):]) {
		isSameFence := earlier.Fence == e.Fence
		sharesShell := isSameFence && e.OneShell
		if earlier.Malformed != "" || sharesShell {
			continue
		}
		previous := effectsOf(earlier.Command)
		// Strong evidence: the command names a file or a variable that the earlier one creates.
		usesByName := slices.ContainsFunc(previous.files, needsFile) || slices.ContainsFunc(previous.names, needsName)
		// Weak evidence, which counts only inside one fence.
		mayNeedFiles := len(previous.files) > 0 && (current.listsFiles || lacksFile)
		mayDepend := mayNeedFiles || previous.changesShell || current.readsStatus
		switch {
		case isSameFence && (usesByName || mayDepend):
			return fmt.Sprintf("this command may need what line %d did, but each command has its own shell and directory; "+
				"--one-shell, or <!-- xa-conform: one-shell --> above the fence, makes the commands share one shell", earlier.Line)
		case usesByName && e.OneShell:
			return fmt.Sprintf("this command may need what line %d did, but fences share nothing; put both commands in one fence", earlier.Line)
		case usesByName:
			return fmt.Sprintf("this command may need what line %d did, but fences share nothing; "+
				"put both commands in one fence, under <!-- xa-conform: one-shell -->", earlier.Line)
		}
	}
	return ""
}

// refersTo reports whether one of words is file, or a path inside it.
func refersTo(words []string, file string) bool {
	return slices.ContainsFunc(words, func(word string) bool { return word == file || strings.HasPrefix(word, file+"/") })
}
