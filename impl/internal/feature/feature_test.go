package feature_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"slices"
	"strconv"
	"testing"

	"github.com/xa-conform/xa-conform/impl/xarpite"
)

// The names of operators and builtins are defined by the interpreter's tables,
// so a constant could drift from them.
func TestEveryConstantNamesAFeature(t *testing.T) {
	file, err := parser.ParseFile(token.NewFileSet(), "feature.go", nil, 0)
	if err != nil {
		t.Fatal(err)
	}
	features := slices.Concat(xarpite.Features(), xarpite.Constructs())
	for node := range ast.Preorder(file) {
		constant, ok := node.(*ast.ValueSpec)
		if !ok {
			continue
		}
		name, _ := strconv.Unquote(constant.Values[0].(*ast.BasicLit).Value)
		if !slices.ContainsFunc(features, func(f xarpite.Feature) bool { return f.Name == name }) {
			t.Errorf("%s: there is no feature %q", constant.Names[0], name)
		}
	}
}
