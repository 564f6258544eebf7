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
	id       int
	position token.Position
	change   string
}

func (f fault) String() string { return fmt.Sprintf("%s: %s", f.position, f.change) }

// An injector adds faults to source files. It numbers them from 1, across all files.
type injector struct {
	files  *token.FileSet
	faults []fault
}

// instrument returns source with faults that can be switched on: each
// condition can be forced true or false, and each simple statement skipped.
func (inj *injector) instrument(path string, source []byte) ([]byte, error) {
	inj.files = token.NewFileSet()
	file, err := parser.ParseFile(inj.files, path, source, parser.ParseComments)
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
	before := len(inj.faults)
	astutil.Apply(file, nil, inj.rewrite)
	if len(inj.faults) == before {
		return source, nil
	}
	astutil.AddImport(inj.files, file, faultSwitchPackage)
	var out bytes.Buffer
	err = format.Node(&out, inj.files, file)
	return out.Bytes(), err
}

// rewrite adds the faults for one node. astutil.Apply calls it after the node's children.
func (inj *injector) rewrite(cursor *astutil.Cursor) bool {
	switch node := cursor.Node().(type) {
	case *ast.IfStmt:
		node.Cond = inj.force(node.Cond)
	case *ast.SwitchStmt:
		if node.Tag != nil { // the cases are values, not conditions
			break
		}
		for _, clause := range node.Body.List {
			conditions := clause.(*ast.CaseClause).List
			for i := range conditions {
				conditions[i] = inj.force(conditions[i])
			}
		}
	case *ast.BinaryExpr:
		if isLogical(node) {
			node.X = inj.force(node.X)
			node.Y = inj.force(node.Y)
		}
	case ast.Stmt:
		isInBlock := cursor.Index() >= 0
		if isInBlock && canSkip(node) {
			skipped := callFaultSwitch(node.Pos(), "On", inj.add(node, "the statement is skipped"))
			cursor.Replace(&ast.IfStmt{
				Cond: &ast.UnaryExpr{Op: token.NOT, X: skipped},
				Body: &ast.BlockStmt{List: []ast.Stmt{node}},
			})
		}
	}
	return true
}

// force wraps a condition in a call of faultswitch.Force. It leaves && and || unchanged,
// because rewrite wraps each of their operands.
func (inj *injector) force(condition ast.Expr) ast.Expr {
	if isLogical(condition) {
		return condition
	}
	alwaysFalse := inj.add(condition, "the condition is always false")
	alwaysTrue := inj.add(condition, "the condition is always true")
	return callFaultSwitch(condition.Pos(), "Force", alwaysFalse, alwaysTrue, condition)
}

// add records a fault at node, and returns its id as a literal.
func (inj *injector) add(node ast.Node, change string) ast.Expr {
	id := len(inj.faults) + 1
	inj.faults = append(inj.faults, fault{id, inj.files.Position(node.Pos()), change})
	return &ast.BasicLit{Kind: token.INT, Value: strconv.Itoa(id)}
}

// callFaultSwitch returns the expression faultswitch.function(args...).
func callFaultSwitch(pos token.Pos, function string, args ...ast.Expr) ast.Expr {
	name := &ast.SelectorExpr{X: &ast.Ident{NamePos: pos, Name: "faultswitch"}, Sel: ast.NewIdent(function)}
	return &ast.CallExpr{Fun: name, Args: args}
}

func isLogical(e ast.Expr) bool {
	binary, ok := ast.Unparen(e).(*ast.BinaryExpr)
	return ok && (binary.Op == token.LAND || binary.Op == token.LOR)
}

// canSkip reports whether the code still compiles with statement inside an if.
// That is not so for a declaration, or for a panic, which may be what ends a function.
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
