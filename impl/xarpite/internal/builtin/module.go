package builtin

import (
	"errors"
	"io/fs"
	"path"
	"slices"
	"strings"

	"github.com/xa-conform/xa-conform/impl/xarpite/internal/compile"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
	"github.com/xa-conform/xa-conform/impl/xarpite/internal/wtf8"
)

func moduleRows() []section {
	return []section{
		spec("cli.md#location",
			lazyConst("LOCATION", func(e *env) Value { return decoded(e.location) }).impure()),
		spec("module.md#searching-inc",
			lazyConst("INC", (*env).includes).impure()),
		spec("module.md#modules",
			fn("USE", "(reference: STRING): VALUE", 1, 1, onText(use)).impure()),
		spec("module.md#xa",
			fn("XA", "(script: STRING[; reference: reference: STRING]): VALUE", 1, 2, evaluate).impure()),
	}
}

// includes returns the array INC.
func (e *env) includes() Value {
	return e.once("INC", func() Value { return value.NewArray(value.Text("./.xarpite/maven"), value.Text("./.xarpite/lib")) })
}

func isRelative(s string) bool { return strings.HasPrefix(s, "./") || strings.HasPrefix(s, "../") }

// locationOf resolves a reference that needs no search, if it is one.
func (e *env) locationOf(reference string) (string, bool) {
	switch {
	case isURL(reference):
		return reference, true
	case !isAbsolute(reference) && !isRelative(reference):
		return "", false
	case isURL(e.location):
		if strings.Contains("/"+reference, "./") {
			e.Scheduler.Unspecified() // whether the dots stay in LOCATION
		}
		return resolveURL(e.location, reference), true
	}
	return resolvePath(path.Dir(e.location), reference), true
}

// evaluate is XA.
func evaluate(e *env, args []Value) (Value, error) {
	reference, rest := takeNamed(args, "reference", value.Text("./-"))
	if len(rest) != 1 || isNamed(rest[0]) {
		return null, errUsage
	}
	texts, err := e.texts([]Value{rest[0], reference})
	if err != nil {
		return null, err
	}
	if e.location == "/" && !isURL(texts[1]) {
		return null, value.Throwf("The location / has no directory to resolve %s from", texts[1])
	}
	location, ok := e.locationOf(texts[1])
	if !ok {
		return null, value.Throwf(`Location must be a URL, an absolute path, or a relative path beginning with "./" or "../": %s`, texts[1])
	}
	return e.evaluate(&value.Source{Location: location, Text: texts[0]}, compile.Options{})
}

// isMavenCoordinates reports whether parts are a group, an artifact and a version.
func isMavenCoordinates(parts []string) bool {
	isBlank := func(part string) bool { return strings.TrimSpace(part) == "" }
	return len(parts) == 3 && !slices.ContainsFunc(parts, isBlank)
}

// candidates lists the locations that a reference may mean, best first.
func (e *env) candidates(reference string) ([]string, error) {
	suffixes := []string{"", ".xa1", "/main.xa1"}
	var stems []string
	if location, ok := e.locationOf(reference); ok {
		stems = []string{location}
	} else {
		if parts := strings.Split(reference, ":"); isMavenCoordinates(parts) {
			group, artifact, version := strings.ReplaceAll(parts[0], ".", "/"), parts[1], parts[2]
			reference, suffixes = path.Join(group, artifact, version, artifact+"-"+version), []string{".xa1"}
		}
		includes := e.includes().Array()
		roots, err := e.texts(includes.Items())
		if err != nil {
			return nil, err
		}
		var remote []string
		for _, root := range slices.Backward(roots) {
			if isURL(root) {
				remote = append(remote, strings.TrimSuffix(root, "/")+"/"+reference)
			} else {
				stems = append(stems, resolvePath(resolvePath(e.WorkingDir(), root), reference))
			}
		}
		stems = append(stems, remote...)
	}
	var locations []string
	for _, stem := range stems {
		for _, suffix := range suffixes {
			locations = append(locations, stem+suffix)
		}
	}
	return locations, nil
}

func use(e *env, reference string) (Value, error) {
	locations, err := e.candidates(reference)
	if err != nil {
		return null, err
	}
	tried := ""
	for _, location := range locations {
		if e.isLoading(location) {
			e.Scheduler.Unspecified()
			return null, value.Errorf("the module %s is used while it is being loaded", location)
		}
		if e.modules[location] == nil {
			text, err := e.readModule(location)
			if missing, ok := err.(missingModule); ok {
				tried += "\n- " + location + string(missing)
				continue
			} else if err != nil {
				return null, err
			}
			if e.modules[location] == nil { // another coroutine may have got there meanwhile
				return e.loadModule(location, text)
			}
		}
		return e.Scheduler.Await(e.modules[location])
	}
	return null, value.Throwf("Module not found: %s\nTried locations:%s", reference, tried)
}

// A missingModule is the error after which USE tries the next location. Its text,
// which may be empty, follows that location in the final message.
type missingModule string

func (m missingModule) Error() string { return string(m) }

func (e *env) readModule(location string) ([]byte, error) {
	if isURL(location) {
		text, err := e.fetch(location)
		if status, ok := err.(badStatus); ok {
			err = missingModule(" (" + status + ")")
		}
		return text, err
	}
	if e.host.Files == nil {
		return nil, denied("files")
	}
	info, err := e.lstat(location)
	if errors.Is(err, fs.ErrNotExist) || err == nil && info.IsDir() {
		return nil, missingModule("")
	}
	if err != nil || !info.Mode().IsRegular() {
		e.Scheduler.Unspecified() // a symbolic link, or a path that cannot exist
		return nil, missingModule("")
	}
	return e.readFile(location)
}

func (e *env) loadModule(location string, text []byte) (Value, error) {
	module := new(value.Promise)
	e.modules[location] = module
	v, err := e.evaluate(&value.Source{Location: location, Text: wtf8.FromUTF8(string(text))}, compile.Options{})
	if err == nil {
		v, err = e.Resolve(v)
	}
	e.Scheduler.Settle(module, v, value.Reraise(err))
	if err != nil {
		delete(e.modules, location)
	}
	return v, err
}

// isLoading reports whether the module at location has loaded this script, directly
// or not, and has not finished. To wait for it would never end.
func (e *env) isLoading(location string) bool {
	for user := e; user != nil; user = user.importer {
		module := e.modules[user.location]
		if module != nil && !module.Completed && sameResource(user.location, location) {
			return true
		}
	}
	return false
}
