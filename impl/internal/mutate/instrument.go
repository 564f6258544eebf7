package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"strconv"

	"golang.org/x/tools/go/ast/astutil"
)

// A fault is one change to the interpreter.
type fault struct {
	id     int
	place  token.Position
	change string
}

func (f fault) String() string { return fmt.Sprintf("%s: %s", f.place, f.change) }

// A seeder numbers faults across files.
type seeder struct {
	files  *token.FileSet
	faults []fault
}

// instrument returns source with faults that can be switched on: each
// condition can be forced true or false, and each simple statement skipped.
func (s *seeder) instrument(path string, source []byte) ([]byte, error) {
	s.files = token.NewFileSet()
	file, err := parser.ParseFile(s.files, path, source, parser.ParseComments)
	if err != nil {
		return nil, err
	}
	// Comments would be printed in wrong places among the new nodes. Only those
	// above the package clause, which hold build constraints, are kept.
	for i, comment := range file.Comments {
		if comment.Pos() > file.Package {
			file.Comments = file.Comments[:i]
			break
		}
	}
	before := len(s.faults)
	astutil.Apply(file, nil, s.rewrite)
	if len(s.faults) == before {
		return source, nil
	}
	astutil.AddImport(s.files, file, switchPackage)
	var out bytes.Buffer
	err = format.Node(&out, s.files, file)
	return out.Bytes(), err
}

// rewrite is called on each node after its children.
func (s *seeder) rewrite(cursor *astutil.Cursor) bool {
	switch node := cursor.Node().(type) {
	case *ast.IfStmt:
		node.Cond = s.force(node.Cond)
	case *ast.SwitchStmt:
		if node.Tag != nil {
			break
		}
		for _, clause := range node.Body.List {
			conditions := clause.(*ast.CaseClause).List
			for i := range conditions {
				conditions[i] = s.force(conditions[i])
			}
		}
	case *ast.BinaryExpr:
		if isLogical(node) {
			node.X = s.force(node.X)
			node.Y = s.force(node.Y)
		}
	case ast.Stmt:
		isInBlock := cursor.Index() >= 0
		if isInBlock && canSkip(node) {
			skipped := switchCall(node.Pos(), "On", s.add(node, "the statement is skipped"))
			cursor.Replace(&ast.IfStmt{
				Cond: &ast.UnaryExpr{Op: token.NOT, X: skipped},
				Body: &ast.BlockStmt{List: []ast.Stmt{node}},
			})
		}
	}
	return true
}

// force wraps a condition. The operands of && and || are wrapped one by one.
func (s *seeder) force(condition ast.Expr) ast.Expr {
	if isLogical(condition) {
		return condition
	}
	alwaysFalse := s.add(condition, "the condition is always false")
	alwaysTrue := s.add(condition, "the condition is always true")
	return switchCall(condition.Pos(), "Force", alwaysFalse, alwaysTrue, condition)
}

// add records a fault at node, and returns its id as a literal.
func (s *seeder) add(node ast.Node, change string) ast.Expr {
	id := len(s.faults) + 1
	s.faults = append(s.faults, fault{id, s.files.Position(node.Pos()), change})
	return &ast.BasicLit{Kind: token.INT, Value: strconv.Itoa(id)}
}

func switchCall(pos token.Pos, function string, args ...ast.Expr) ast.Expr {
	name := &ast.SelectorExpr{X: &ast.Ident{NamePos: pos, Name: "faultswitch"}, Sel: ast.NewIdent(function)}
	return &ast.CallExpr{Fun: name, Args: args}
}

func isLogical(e ast.Expr) bool {
	binary, ok := ast.Unparen(e).(*ast.BinaryExpr)
	return ok && (binary.Op == token.LAND || binary.Op == token.LOR)
}

// canSkip reports whether the code still compiles when statement may not run.
// It does not for a declaration, or for a panic that ends a function.
func canSkip(statement ast.Stmt) bool {
	switch statement := statement.(type) {
	case *ast.AssignStmt:
		return statement.Tok != token.DEFINE
	case *ast.IncDecStmt:
		return true
	case *ast.ExprStmt:
		call, isCall := statement.X.(*ast.CallExpr)
		if !isCall {
			return true
		}
		name, isName := call.Fun.(*ast.Ident)
		return !isName || name.Name != "panic"
	}
	return false
}
