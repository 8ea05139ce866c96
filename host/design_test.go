package host_test

import (
	"go/ast"
	"go/parser"
	"go/token"
	"io/fs"
	"path"
	"path/filepath"
	"slices"
	"strconv"
	"strings"
	"testing"
)

// eachSource parses the Go files below some folders, apart from tests.
func eachSource(t *testing.T, visit func(path string, file *ast.File), folders ...string) {
	t.Helper()
	for _, folder := range folders {
		err := filepath.WalkDir(folder, func(name string, _ fs.DirEntry, err error) error {
			if err != nil || filepath.Ext(name) != ".go" || strings.HasSuffix(name, "_test.go") {
				return err
			}
			file, err := parser.ParseFile(token.NewFileSet(), name, nil, 0)
			if err == nil {
				visit(filepath.ToSlash(name), file)
			}
			return err
		})
		if err != nil {
			t.Fatal(err)
		}
	}
}

func TestAStageUsesOnlyEarlierOnes(t *testing.T) {
	stages := []string{"input", "bind", "chains", "answer", "judge"}
	for i, stage := range stages {
		eachSource(t, func(name string, file *ast.File) {
			for _, spec := range file.Imports {
				if imported, _ := strconv.Unquote(spec.Path.Value); slices.Contains(stages[i:], path.Base(imported)) {
					t.Errorf("%s imports %s", name, imported)
				}
			}
		}, "internal/"+stage)
	}
}

// A study's file names its tables, so package study knows those.
func TestOnlyTheFallbackKnowsAModelsNames(t *testing.T) {
	names := strings.Fields(`parameters cdf survival curve quantiles prediction units effects residuals inclusion checks
		raw npmle james_stein fitted residual ld50 sigma shape location intercept`)
	eachSource(t, func(name string, file *ast.File) {
		if strings.HasPrefix(name, "internal/fallback/") || strings.HasPrefix(name, "study/") {
			return
		}
		for node := range ast.Preorder(file) {
			for _, operand := range testedIn(node) {
				if literal, ok := operand.(*ast.BasicLit); ok && slices.Contains(names, strings.Trim(literal.Value, `"`)) {
					t.Errorf("%s tests for %s; let the model declare a kind", name, literal.Value)
				}
			}
		}
	}, ".", "../cmd/fidhost")
}

// testedIn returns what a comparison, a case or a look-up compares with.
func testedIn(node ast.Node) []ast.Expr {
	switch node := node.(type) {
	case *ast.BinaryExpr:
		if node.Op == token.EQL || node.Op == token.NEQ {
			return []ast.Expr{node.X, node.Y}
		}
	case *ast.CaseClause:
		return node.List
	case *ast.IndexExpr:
		return []ast.Expr{node.Index}
	case *ast.CallExpr:
		if method, ok := node.Fun.(*ast.SelectorExpr); ok && slices.Contains([]string{"Table", "Numbers", "Texts", "Contains", "Index"}, method.Sel.Name) {
			return node.Args
		}
	}
	return nil
}
