// Does rewrites of Go's library with `gofmt -r` and with the command, and compares the results as `go/parser` sees them.
//
// Usage: go run main.go SPINNEY FOLDER
package main

import (
	"bytes"
	"fmt"
	"go/ast"
	"go/format"
	"go/parser"
	"go/token"
	"io/fs"
	"log"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strings"
)

// In gofmt's notation, where a small letter is a hole.
var rules = [][2]string{
	{"fmt.Errorf(a, err)", "wrap(err, a)"},
	{"len(a) == 0", "empty(a)"},
	{"a[b:len(a)]", "a[b:]"},
	{"strings.HasPrefix(a, b)", "strings.Index(a, b) == 0"},
	{"append(a, b)", "push(b, a)"},
	{"append(a, b...)", "concat(a, b)"},
	{"uintptr(a)", "a + 1"},
	{"a &^ b", "a & ^b"},
	{"a != nil && b", "!(a == nil || !b)"},
	{"errors.New(a)", "&errorString{a}"},
	{"bytes.Equal(a, b)", "string(a) == string(b)"},
	{"a << b", "a * pow2(b)"},
	{"unsafe.Pointer(&a)", "address(a)"},
	{"copy(a, b)", "a.fill(b)"},
}

func check[T any](value T, err error) T {
	if err != nil {
		log.Fatal(err)
	}
	return value
}

// The kinds of a file's nodes, with their names, values and operators; and its comments.
func essence(source []byte) (string, map[string]int) {
	file := check(parser.ParseFile(token.NewFileSet(), "", check(format.Source(source)), parser.ParseComments))
	var out strings.Builder
	ast.Inspect(file, func(node ast.Node) bool {
		switch own := node.(type) {
		case *ast.CommentGroup:
			return false
		case *ast.Ident:
			out.WriteString(own.Name)
		case *ast.BasicLit:
			out.WriteString(own.Value)
		case *ast.BinaryExpr:
			out.WriteString(own.Op.String())
		case *ast.UnaryExpr:
			out.WriteString(own.Op.String())
		case *ast.CallExpr:
			fmt.Fprint(&out, own.Ellipsis.IsValid())
		}
		fmt.Fprintf(&out, " %T\n", node)
		return true
	})
	comments := map[string]int{}
	for _, group := range check(parser.ParseFile(token.NewFileSet(), "", source, parser.ParseComments)).Comments {
		for _, comment := range group.List {
			comments[strings.Join(strings.Fields(comment.Text), " ")]++
		}
	}
	return out.String(), comments
}

// The files outside `testdata` and `cmd`, by names without folders.
func library(root string) map[string][]byte {
	files := map[string][]byte{}
	check(0, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err == nil && (entry.Name() == "testdata" || entry.Name() == "cmd") {
			return filepath.SkipDir
		}
		if err == nil && entry.Type().IsRegular() && strings.HasSuffix(path, ".go") {
			files[strings.ReplaceAll(check(filepath.Rel(root, path)), "/", "-")] = check(os.ReadFile(path))
		}
		return err
	}))
	return files
}

// Runs a command on a copy of the files. Returns those that it changed, and what it complained of.
func changed(files map[string][]byte, command ...string) (map[string][]byte, []string) {
	folder := check(os.MkdirTemp("", "go_search"))
	defer os.RemoveAll(folder)
	for name, source := range files {
		check(0, os.WriteFile(filepath.Join(folder, name), source, 0o644))
	}
	run := exec.Command(command[0], command[1:]...)
	run.Dir = folder
	output, _ := run.CombinedOutput()
	results := map[string][]byte{}
	for name, source := range files {
		if result := check(os.ReadFile(filepath.Join(folder, name))); !bytes.Equal(result, source) {
			results[name] = result
		}
	}
	return results, strings.Split(strings.TrimSpace(string(output)), "\n")
}

func differences(name string, original, ours, theirs []byte) (found []string) {
	either := func(result []byte) []byte {
		if result == nil {
			return original
		}
		return result
	}
	if _, err := format.Source(either(ours)); err != nil {
		_, theirs := format.Source(either(theirs))
		return []string{fmt.Sprintf("%s: our result does not parse: %v; gofmt's: %v", name, err, theirs)}
	}
	_, oldComments := essence(original)
	ourTree, ourComments := essence(either(ours))
	if theirTree, _ := essence(either(theirs)); ourTree != theirTree {
		found = append(found, name+": the results have other trees")
	}
	for comment, count := range oldComments {
		if ourComments[comment] < count {
			found = append(found, name+": a comment is lost: "+comment)
		}
	}
	return found
}

func main() {
	files := library(os.Args[2])
	hole := regexp.MustCompile(`\b[a-z]\b`)
	spelled := func(side string) string {
		return hole.ReplaceAllStringFunc(strings.ReplaceAll(side, ":len", `\:len`), func(name string) string { return "$" + strings.ToUpper(name) })
	}
	agreed := 0
	for _, rule := range rules {
		ours, said := changed(files, os.Args[1], "rewrite", "Go", spelled(rule[0]), spelled(rule[1]), "--write", ".")
		theirs, _ := changed(files, "gofmt", "-r", rule[0]+" -> "+rule[1], "-w", ".")
		found := said[:len(said)-1]
		for name, source := range files {
			if ours[name] != nil || theirs[name] != nil {
				found = append(found, differences(name, source, ours[name], theirs[name])...)
			}
		}
		fmt.Printf("%s -> %s: %s; %d differences\n", rule[0], rule[1], said[len(said)-1], len(found))
		for index := 0; index < len(found) && index < 5; index++ {
			fmt.Println("    " + found[index])
		}
		if len(found) == 0 {
			agreed++
		}
	}
	fmt.Printf("%d of %d rewrites agree on all %d files\n", agreed, len(rules), len(files))
}
