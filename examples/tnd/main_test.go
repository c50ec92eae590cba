package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp/mps"
	"github.com/gomory/gomory/network"
)

const small = "title\n3 3 3\n1 2 1 10 5\n2 3 1 10 5\n1 3 1 10 50\n1 3 4\n2 3 5\n2 2 1\n"

func run(t *testing.T, stdin string, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	code = program().Run(t.Context(), append([]string{"-quiet", "-workers", "1"}, args...), strings.NewReader(stdin), &out, &errs)
	return code, out.String(), errs.String()
}

type answer struct {
	Status, Reason   string
	Objective, Bound *float64
	Paths            [][]int
}

func runJSON(t *testing.T, stdin string, args ...string) (a answer) {
	t.Helper()
	code, stdout, stderr := run(t, stdin, append(args, "-json")...)
	require.Zero(t, code, stderr)
	require.NoError(t, json.Unmarshal([]byte(stdout), &a))
	return a
}

func TestSample(t *testing.T) {
	drawing := filepath.Join(t.TempDir(), "design.svg")
	a := runJSON(t, "", "-time", "0", "-draw", drawing)
	assert.Equal(t, "optimal", a.Status)
	in, err := network.Read(strings.NewReader(sample))
	require.NoError(t, err)
	solution, err := network.NewSolution(in, a.Paths)
	require.NoError(t, err)
	assert.InDelta(t, solution.Cost(), *a.Objective, 1e-6)
	svg, err := os.ReadFile(drawing)
	require.NoError(t, err)
	assert.Contains(t, string(svg), "Dogwood")
	assert.NotContains(t, string(svg), "NaN")
}

func TestMethods(t *testing.T) {
	for _, method := range []string{"default", "paper"} {
		a := runJSON(t, small, "-method", method, "-")
		assert.Equal(t, answer{Status: "optimal", Objective: new(23.0), Bound: new(23.0), Paths: [][]int{{0, 1}, {1}, {}}}, a)
	}
	_, stdout, _ := run(t, small, "-")
	assert.Contains(t, stdout, "1 > 2 > 3")
}

func TestInfeasible(t *testing.T) {
	assert.Equal(t, answer{Status: "infeasible", Reason: "commodity 0 (from 2 to 1) has no route"}, runJSON(t, "2 1 1\n1 2 1 1 1\n2 1 1\n", "-"))
}

func TestAnOldDrawingDoesNotOutliveAnInfeasibleRun(t *testing.T) {
	path := filepath.Join(t.TempDir(), "design.svg")
	runJSON(t, small, "-draw", path, "-")
	runJSON(t, "2 1 1\n1 2 1 1 1\n2 1 1\n", "-draw", path, "-")
	svg, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Contains(t, string(svg), "has no route")
}

func TestFiles(t *testing.T) {
	folder := t.TempDir()
	demands, model := filepath.Join(folder, "demands.csv"), filepath.Join(folder, "af.mps")
	require.NoError(t, os.WriteFile(demands, []byte("origin,destination,demand\nA,B,2\n"), 0o600))
	const arcs = "from,to,fixed cost,capacity,unit cost\nA,B,10,,1.5\n"
	assert.InDelta(t, 13, *runJSON(t, arcs, "-demands", demands, "-draw", filepath.Join(folder, "one.png"), "-").Objective, 0)

	runJSON(t, arcs, "-demands", demands, "-write-mps", model, "-")
	written, err := mps.ReadFile(model)
	require.NoError(t, err)
	assert.InDelta(t, 13, written.Objective([]float64{1, 1, 1}), 0)

	runJSON(t, "0 0 0", "-draw", filepath.Join(folder, "empty.svg"), "-")
	assert.FileExists(t, filepath.Join(folder, "empty.svg"))
}

func TestExitCodes(t *testing.T) {
	code, _, stderr := run(t, strings.Replace(small, "2 3 5", "2 9 5", 1), "-")
	assert.Equal(t, 1, code)
	assert.Contains(t, stderr, "line 7")
	for _, args := range [][]string{{"-alpha", "0.1"}, {"-method", "paper", "-beta", "1"}, {"-gap", "-1"}, {"-demands", "d.csv"}, {"-draw", "a.gif"}} {
		code, _, _ = run(t, "", args...)
		assert.Equal(t, 2, code, args)
	}
}
