// Says what Go's own parser makes of files, for the benchmarks to compare with.
//
// It reads paths, one a line. For each file that parses, it prints one line of JSON: the path, and each statement and
// operator with its byte offsets and the one that it lies in.
package main

import (
	"bufio"
	"encoding/json"
	"fmt"
	"go/ast"
	"go/parser"
	"go/token"
	"log"
	"os"
	"strings"
)

type outliner struct {
	file  *token.File
	found *[]string
	// The nodes that the specification counts as part of another: `|` in a constraint, or the header of a clause.
	hidden map[ast.Node]bool
	parent string
}

func (o outliner) hideUnion(node ast.Expr) {
	switch own := node.(type) {
	case *ast.BinaryExpr:
		o.hidden[own] = true
		o.hideUnion(own.X)
		o.hideUnion(own.Y)
	case *ast.UnaryExpr:
		o.hidden[own] = true
	}
}

// label is empty for a node that is no statement and no operator.
func (o outliner) label(node ast.Node) string {
	operator := func(name string) string {
		return fmt.Sprintf("%s %d..%d", name, o.file.Offset(node.Pos()), o.file.Offset(node.End()))
	}
	switch own := node.(type) {
	case *ast.BinaryExpr:
		return operator(own.Op.String())
	case *ast.UnaryExpr:
		return operator("unary" + own.Op.String())
	case *ast.StarExpr:
		return operator("unary*")
	case *ast.CallExpr:
		return operator("Call")
	case *ast.CompositeLit:
		return operator("Composite")
	case ast.Stmt:
		name := strings.TrimSuffix(strings.TrimPrefix(fmt.Sprintf("%T", own), "*ast."), "Stmt")
		return fmt.Sprintf("%s %d", name, o.file.Offset(own.Pos()))
	}
	return ""
}

func (o outliner) Visit(node ast.Node) ast.Visitor {
	switch own := node.(type) {
	case *ast.Field:
		o.hideUnion(own.Type)
	case *ast.EmptyStmt:
		o.hidden[own] = own.Implicit
	case *ast.CommClause:
		o.hidden[own.Comm] = true
	case *ast.SelectStmt:
		o.hidden[own.Body] = true
	case *ast.SwitchStmt:
		o.hidden[own.Body] = true
	case *ast.TypeSwitchStmt:
		o.hidden[own.Body] = true
		o.hidden[own.Assign] = true
	}
	if label := o.label(node); label != "" && !o.hidden[node] {
		*o.found = append(*o.found, label+" in "+o.parent)
		o.parent = label
	}
	return o
}

func main() {
	paths := bufio.NewScanner(os.Stdin)
	out := json.NewEncoder(os.Stdout)
	for paths.Scan() {
		files := token.NewFileSet()
		tree, err := parser.ParseFile(files, paths.Text(), nil, parser.SkipObjectResolution)
		if err != nil {
			continue
		}
		found := []string{}
		ast.Walk(outliner{files.File(tree.Pos()), &found, map[ast.Node]bool{}, "File"}, tree)
		if err := out.Encode([]any{paths.Text(), found}); err != nil {
			log.Fatal(err)
		}
	}
}
