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

// Parse reads the name of a file, or else a command with arguments. A lone word
// is never looked up in PATH: if a build has failed, an installed program of
// the same name must not be tested in its place.
func Parse(line string) (program string, arguments []string, err error) {
	if _, err := os.Lstat(line); err == nil || !strings.ContainsAny(line, " \t\n'\"~") {
		return line, nil, Check(line)
	}
	words, err := split(line)
	if err != nil {
		return "", nil, fmt.Errorf("cannot run %s: it is no file, and no command: %w", line, err)
	}
	program, arguments = words[0], words[1:]
	if len(arguments) == 0 || strings.Contains(program, "/") || Check(program) == nil {
		return program, arguments, Check(program)
	}
	found, err := exec.LookPath(program)
	if err != nil {
		return "", nil, fmt.Errorf("cannot run %s: it is no file, and %s is not on PATH", line, program)
	}
	return found, arguments, Check(found)
}

// split reads words as a shell does, except that $PWD becomes WorkingDirectory.
func split(line string) ([]string, error) {
	var words []*syntax.Word
	for word, err := range syntax.NewParser().WordsSeq(strings.NewReader(line)) {
		if err != nil {
			return nil, fmt.Errorf("%w; what needs a shell goes in a script", err)
		}
		words = append(words, word)
	}
	const pwd = "\uFDD0" // a Unicode noncharacter, since expansion would drop a NUL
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

// absolutePaths makes the relative paths among a program's arguments absolute: a whole
// word, the value in name=value or -Xvalue, and the items of a list with colons.
func absolutePaths(program string, arguments []string) []string {
	isPath := namesAFile
	if slices.Contains([]string{"docker", "podman", "nerdctl"}, filepath.Base(program)) {
		isPath = startsWithDot // any other word may be an image, or a file inside it
	}
	option := regexp.MustCompile(`^([-\w.]+=|-[A-Za-z]\b|@)?`)
	result := make([]string, len(arguments))
	for i, word := range arguments {
		if isPath(word) {
			result[i] = absolute(word)
			continue
		}
		if i > 0 && slices.Contains([]string{"-cp", "-classpath", "--class-path", "-I"}, arguments[i-1]) {
			word = "./" + strings.ReplaceAll(word, ":", ":./") // here even a bare word is a folder
			word = strings.ReplaceAll(word, ".//", "/")
		}
		prefix := option.FindString(word)
		items := strings.Split(word[len(prefix):], ":")
		for j, item := range items {
			if isPath(item) && strings.ContainsAny(item, "./") {
				items[j] = absolute(item)
			}
		}
		result[i] = prefix + strings.Join(items, ":")
	}
	return result
}

// namesAFile reports whether word is an existing path. A directory counts only
// if word has a . or a /, so that "run" stays a subcommand.
func namesAFile(word string) bool {
	info, err := os.Stat(strings.TrimSuffix(word, "*")) // as in java -cp 'lib/*'
	return err == nil && !strings.HasPrefix(word, "-") && (!info.IsDir() || strings.ContainsAny(word, "./"))
}

func startsWithDot(word string) bool {
	first, _, _ := strings.Cut(word, "/")
	return (first == "." || first == "..") && namesAFile(word)
}

func absolute(path string) string {
	dir, err := os.Getwd()
	if err != nil || filepath.IsAbs(path) {
		return path
	}
	return dir + "/" + strings.TrimPrefix(path, "./") // not cleaned, as a link may come before ..
}
