package main

import (
	"go/ast"
	"go/parser"
	"go/token"
	"go/types"
	"io/fs"
	"path/filepath"
	"regexp"
	"slices"
	"strconv"
	"strings"
	"sync"
	"testing"

	"github.com/spf13/cobra"
	"github.com/spf13/pflag"

	"github.com/basintime/basintime/internal/fixture"
	"github.com/basintime/basintime/internal/warn"
)

// commands must only be read, since tests share them.
var commands = sync.OnceValue(func() *cobra.Command {
	root := new(app).rootCommand()
	for _, command := range root.Commands() {
		command.InitDefaultHelpFlag() // which also takes in the global flags, and sorts them for later visits
		command.Flags().VisitAll(func(*pflag.Flag) {})
	}
	return root
})

func hasFlag(commandName, flag string) bool {
	return slices.ContainsFunc(commands().Commands(), func(c *cobra.Command) bool {
		return (commandName == "" || c.Name() == commandName) && c.Flags().Lookup(flag) != nil
	})
}

var flagOrCommand = regexp.MustCompile("`basintime ([a-z]+)|(?:^|[ (])--([a-z][a-z0-9-]*[a-z0-9])")

// unknownAdvice finds a flag in a command's messages that neither it has, nor a command that the line names before it.
// Every call of the program in these tests is held to it.
func unknownAdvice(arguments []string, messages string) string {
	for line := range strings.Lines(messages) {
		owners := []string{arguments[0]}
		for _, found := range flagOrCommand.FindAllStringSubmatch(line, -1) {
			command, flag := found[1], found[2]
			wasGiven := slices.ContainsFunc(arguments, func(word string) bool { return strings.HasPrefix(word, "--"+flag) })
			if command != "" {
				owners = append(owners, command)
			} else if !wasGiven && !slices.ContainsFunc(owners, func(owner string) bool { return hasFlag(owner, flag) }) {
				return "--" + flag
			}
		}
	}
	return ""
}

func TestAdviceIsHeldToItsCommand(t *testing.T) {
	t.Parallel()
	for message, want := range map[string]string{
		"raise --snap": "", "give --expected-area": "--expected-area", "try `basintime run --expected-area`": "",
	} {
		if got := unknownAdvice([]string{"batch"}, message); got != want {
			t.Errorf("%q: %q is unknown, want %q", message, got, want)
		}
	}
}

// eachText visits the string literals of the program's source, with the call or the value that each lies directly in.
func eachText(visit func(path, text string, parent ast.Node)) {
	fixture.Must(0, filepath.WalkDir(fixture.Repo(""), func(path string, _ fs.DirEntry, err error) error {
		if !strings.HasSuffix(path, ".go") || strings.HasSuffix(path, "_test.go") {
			return err
		}
		file := fixture.Must(parser.ParseFile(token.NewFileSet(), path, nil, 0))
		ast.PreorderStack(file, nil, func(node ast.Node, above []ast.Node) bool {
			if literal, isLiteral := node.(*ast.BasicLit); isLiteral && literal.Kind == token.STRING {
				visit(filepath.ToSlash(path), fixture.Must(strconv.Unquote(literal.Value)), above[len(above)-1])
			}
			return true
		})
		return err
	}))
}

func TestEveryFlagInAMessageExists(t *testing.T) {
	t.Parallel()
	eachText(func(path, text string, _ ast.Node) {
		isForSlurm := strings.Contains(path, "batch/sbatch.go") || strings.Contains(path, "batch/slurm.go")
		for _, found := range flagOrCommand.FindAllStringSubmatch(text, -1) {
			if flag := found[2]; flag != "" && !isForSlurm && !hasFlag("", flag) {
				t.Errorf("%s: no command has --%s", path, flag)
			}
		}
	})
}

func TestTheTableOfWarningsHasExactlyTheCodesOfTheSource(t *testing.T) {
	t.Parallel()
	listed, written := map[string]bool{}, map[string]bool{}
	for _, subject := range warn.Subjects {
		for _, kind := range subject.Kinds {
			listed[kind.Code] = true
		}
	}
	raises := regexp.MustCompile(`(\bAdd|\.doubt|\.warn|\.repair|\.note|^say|Warning|Doubt|^Code)$`)
	isCode := regexp.MustCompile(`^[a-z0-9_]+$`)
	eachText(func(path, text string, parent ast.Node) {
		if strings.HasSuffix(path, "warn/table.go") || !isCode.MatchString(text) {
			return
		}
		written[text] = true
		var raiser, first ast.Expr
		switch p := parent.(type) {
		case *ast.CallExpr:
			raiser, first = p.Fun, p.Args[0]
		case *ast.CompositeLit:
			raiser, first = p.Type, p.Elts[0]
		case *ast.KeyValueExpr:
			raiser, first = p.Key, p.Value
		}
		isFirst := first != nil && types.ExprString(first) == strconv.Quote(text)
		if isFirst && raiser != nil && raises.MatchString(types.ExprString(raiser)) && !listed[text] {
			t.Errorf("%s: the table of warnings lacks %s", path, text)
		}
	})
	for code := range listed {
		if !written[code] {
			t.Errorf("no warning has the code %s", code)
		}
	}
}
