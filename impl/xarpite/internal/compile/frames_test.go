package compile

import (
	"go/ast"
	"go/importer"
	"go/parser"
	"go/token"
	"go/types"
	"io"
	"os"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"testing"
)

// frameHolders lists the places in a package that could use a *Frame after its
// scope has ended: a closure that captures one, and a variable or a field of a
// type that can store one. They must hold a value.Kept.
func frameHolders(t *testing.T, files *token.FileSet, syntax []*ast.File) (names []string) {
	listing, err := exec.Command("go", "list", "-deps", "-export", "-f", "{{.ImportPath}} {{.Export}}", ".").Output()
	if err != nil {
		t.Fatal(err)
	}
	exports := map[string]string{}
	for line := range strings.Lines(string(listing)) {
		path, file, _ := strings.Cut(strings.TrimSpace(line), " ")
		exports[path] = file
	}
	open := func(path string) (io.ReadCloser, error) { return os.Open(exports[path]) }
	config := types.Config{Importer: importer.ForCompiler(files, "gc", open)}
	info := &types.Info{Defs: map[*ast.Ident]types.Object{}, Uses: map[*ast.Ident]types.Object{}}
	pkg, err := config.Check("checked", files, syntax, info)
	if err != nil {
		t.Fatal(err)
	}
	report := func(name *ast.Ident) { names = append(names, files.Position(name.Pos()).String()+" "+name.Name) }
	for name, object := range info.Defs {
		if v, ok := object.(*types.Var); ok && holdsFrame(v.Type()) {
			if v.IsField() || v.Parent() == pkg.Scope() || !isFrame(v.Type()) {
				report(name)
			}
		}
	}
	for _, file := range syntax {
		for node := range ast.Preorder(file) {
			closure, ok := node.(*ast.FuncLit)
			if !ok {
				continue
			}
			for inner := range ast.Preorder(closure.Body) {
				name, _ := inner.(*ast.Ident)
				if v, ok := info.Uses[name].(*types.Var); ok && !v.IsField() && isFrame(v.Type()) && v.Pos() < closure.Pos() {
					report(name)
				}
			}
		}
	}
	slices.Sort(names)
	return names
}

func isFrame(t types.Type) bool {
	pointer, ok := t.Underlying().(*types.Pointer)
	return ok && strings.HasSuffix(types.Unalias(pointer.Elem()).String(), "/value.Frame")
}

func holdsFrame(t types.Type) bool {
	container, ok := t.Underlying().(interface{ Elem() types.Type })
	return isFrame(t) || ok && holdsFrame(container.Elem())
}

func parse(t *testing.T, files *token.FileSet, name string, source any) *ast.File {
	file, err := parser.ParseFile(files, name, source, 0)
	if err != nil {
		t.Fatal(err)
	}
	return file
}

func TestNoFrameOutlivesItsScope(t *testing.T) {
	for _, dir := range []string{".", "../ops"} {
		names, _ := filepath.Glob(filepath.Join(dir, "*.go"))
		files := token.NewFileSet()
		var syntax []*ast.File
		for _, name := range names {
			if !strings.HasSuffix(name, "_test.go") {
				syntax = append(syntax, parse(t, files, name, nil))
			}
		}
		for _, holder := range frameHolders(t, files, syntax) {
			t.Errorf("%s holds a *Frame; hold its Keep() instead", holder)
		}
	}
}

func TestFrameHoldersAreFound(t *testing.T) {
	files := token.NewFileSet()
	file := parse(t, files, "bad.go", `package bad
import "github.com/xa-conform/xa-conform/impl/xarpite/internal/value"
type Frame = value.Frame
type thunk struct{ field *Frame }
var list []*Frame
func lazy(captured *Frame) func() int { return func() int { return len(captured.Vars) } }
func safe(f *Frame) func() int { kept := f.Keep(); return func() int { return len(kept.Frame().Vars) } }`)
	got := frameHolders(t, files, []*ast.File{file})
	if want := []string{"bad.go:4:20 field", "bad.go:5:5 list", "bad.go:6:72 captured"}; !slices.Equal(got, want) {
		t.Errorf("got %q, want %q", got, want)
	}
}
