package launch

import (
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"slices"
	"strings"

	"mvdan.cc/sh/v3/expand"
	"mvdan.cc/sh/v3/syntax"
)

// Parse reads line as a file path, or else as a command with arguments. A single word
// is never looked up in PATH. Otherwise, after a failed build, an installed program
// with the same name could be tested by mistake.
func Parse(line string) (program string, arguments []string, err error) {
	hasShellSyntax := strings.ContainsAny(line, " \t\n'\"~")
	if _, err := os.Lstat(line); err == nil || !hasShellSyntax {
		return line, nil, Check(line)
	}
	words, err := split(line)
	if err != nil {
		return "", nil, fmt.Errorf("cannot run %s: it is neither a file nor a valid command: %w", line, err)
	}
	program, arguments = words[0], words[1:]
	if len(arguments) == 0 || strings.Contains(program, "/") || Check(program) == nil {
		return program, arguments, Check(program)
	}
	found, err := exec.LookPath(program)
	if err != nil {
		return "", nil, fmt.Errorf("cannot run %s: it is not a file, and %s is not on PATH", line, program)
	}
	return found, arguments, Check(found)
}

// split reads words as a shell does, except that $PWD becomes WorkingDirectory.
func split(line string) ([]string, error) {
	var words []*syntax.Word
	for word, err := range syntax.NewParser().WordsSeq(strings.NewReader(line)) {
		if err != nil {
			return nil, fmt.Errorf("%w; put a command that needs a shell in a script", err)
		}
		words = append(words, word)
	}
	// expand.Fields would drop WorkingDirectory, so a Unicode noncharacter takes its place until then.
	const pwd = "\uFDD0"
	env := expand.ListEnviron(append(os.Environ(), "PWD="+pwd)...)
	fields, err := expand.Fields(&expand.Config{Env: env, NoUnset: true}, words...)
	if err == nil && len(fields) == 0 {
		err = errors.New("it is empty")
	}
	for i := range fields {
		fields[i] = strings.ReplaceAll(fields[i], pwd, WorkingDirectory)
	}
	return fields, err
}

// searchPathOptions are followed by a colon-separated list of directories or archives.
var searchPathOptions = []string{"-cp", "-classpath", "--class-path", "-I"}

// absolutePaths makes the relative paths in a program's arguments absolute. A path can be a
// whole argument, the value in name=value, -Xvalue or @value, or an item of a colon-separated list.
func absolutePaths(program string, arguments []string) []string {
	isPath := isExistingPath
	if slices.Contains([]string{"docker", "podman", "nerdctl"}, filepath.Base(program)) {
		isPath = isDotPath // any other word may be an image name, or a path inside the container
	}
	optionPrefix := regexp.MustCompile(`^([-\w.]+=|-[A-Za-z]\b|@)?`) // name=, -X or @
	result := make([]string, len(arguments))
	for i, word := range arguments {
		if isPath(word) {
			result[i] = absolute(word)
			continue
		}
		isSearchPath := i > 0 && slices.Contains(searchPathOptions, arguments[i-1]) && !strings.HasPrefix(word, "-")
		prefix := optionPrefix.FindString(word)
		items := strings.Split(word[len(prefix):], ":")
		for j, item := range items {
			asPath := item
			if isSearchPath && !filepath.IsAbs(item) {
				asPath = "./" + item // here even a word without . or / is a path
			}
			if isPath(asPath) && strings.ContainsAny(asPath, "./") {
				items[j] = absolute(item)
			}
		}
		result[i] = prefix + strings.Join(items, ":")
	}
	return result
}

// isExistingPath reports whether word is the path of a file or directory. A directory counts only
// if word has a . or a /, so that "run" stays a subcommand.
func isExistingPath(word string) bool {
	info, err := os.Stat(strings.TrimSuffix(word, "*")) // as in java -cp 'lib/*'
	return err == nil && !strings.HasPrefix(word, "-") && (!info.IsDir() || strings.ContainsAny(word, "./"))
}

// isDotPath reports whether word is an existing path whose first element is "." or "..".
func isDotPath(word string) bool {
	first, _, _ := strings.Cut(word, "/")
	return (first == "." || first == "..") && isExistingPath(word)
}

// absolute is like filepath.Abs, but does not clean the path. It returns path unchanged on an error.
func absolute(path string) string {
	dir, err := os.Getwd()
	if err != nil || filepath.IsAbs(path) {
		return path
	}
	return dir + "/" + strings.TrimPrefix(path, "./") // cleaning would remove "link/..", which changes the meaning
}
