// Package layout_test checks that the module's imports point one way, and that
// its exported structs can grow.
package layout_test

import (
	"go/build"
	"io/fs"
	"path/filepath"
	"slices"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

const module = "github.com/gomory/gomory/"

// layers gives each top folder its height. A package may depend on its own
// folder, on lower ones, and on internal, whose imports count as its own.
var layers = map[string]int{
	"lp":     1,
	"colgen": 2, "scaling": 2, "neighborhood": 2,
	"binpack": 3, "setpart": 3, "network": 3,
	"examples": 4,
	".":        4,
}

// imports maps each package's folder to what its code, without the tests, imports.
// The module's own packages are named by their folder too, with "./" before it.
func imports(t *testing.T) map[string][]string {
	t.Helper()
	root := filepath.Join("..", "..")
	graph := map[string][]string{}
	require.NoError(t, filepath.WalkDir(root, func(path string, entry fs.DirEntry, err error) error {
		if err != nil || !entry.IsDir() {
			return err
		}
		if path != root && (strings.HasPrefix(entry.Name(), ".") || entry.Name() == "testdata") {
			return filepath.SkipDir
		}
		folder, err := filepath.Rel(root, path)
		if pkg, _ := build.ImportDir(path, 0); len(pkg.GoFiles) > 0 {
			for _, name := range pkg.Imports {
				graph[filepath.ToSlash(folder)] = append(graph[filepath.ToSlash(folder)], strings.Replace(name, module, "./", 1))
			}
		}
		return err
	}))
	return graph
}

// dependencies returns all that pkg imports, itself or through the module's packages.
func dependencies(graph map[string][]string, pkg string) []string {
	found := slices.Clone(graph[pkg])
	for k := 0; k < len(found); k++ {
		if own, ok := strings.CutPrefix(found[k], "./"); ok {
			for _, next := range graph[own] {
				if !slices.Contains(found, next) {
					found = append(found, next)
				}
			}
		}
	}
	return found
}

func top(folder string) string {
	name, _, _ := strings.Cut(folder, "/")
	return name
}

// faults lists the dependencies that point the wrong way.
func faults(graph map[string][]string) (found []string) {
	for pkg := range graph {
		from := top(pkg)
		if from == "internal" {
			continue
		}
		if layers[from] == 0 {
			found = append(found, pkg+" is in no layer")
		}
		for _, dependency := range dependencies(graph, pkg) {
			own, isOwn := strings.CutPrefix(dependency, "./")
			upward := isOwn && top(own) != from && layers[top(own)] >= layers[from]
			draws := strings.HasPrefix(dependency, "gonum.org/v1/plot") || strings.HasPrefix(dependency, "golang.org/x/image")
			if upward || draws && from != "examples" || own == "internal/dataset" && !strings.HasSuffix(pkg, "test") || dependency == "C" {
				found = append(found, pkg+" depends on "+dependency)
			}
		}
	}
	return found
}

func TestImportsPointOneWay(t *testing.T) {
	graph := imports(t)
	require.Contains(t, graph["lp/mps"], "./lp")
	assert.Empty(t, faults(graph))
}

func TestWrongImportsAreFound(t *testing.T) {
	assert.ElementsMatch(t, []string{"colgen depends on ./scaling", "lp depends on gonum.org/v1/plot"}, faults(map[string][]string{
		"colgen":          {"./internal/detour"},
		"internal/detour": {"./scaling"},
		"lp":              {"gonum.org/v1/plot"},
	}))
}
