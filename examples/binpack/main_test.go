package main

import (
	"encoding/json"
	"os"
	"path/filepath"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"
)

func run(t *testing.T, input string, args ...string) (code int, stdout, stderr string) {
	t.Helper()
	var out, errs strings.Builder
	code = program().Run(t.Context(), args, strings.NewReader(input), &out, &errs)
	return code, out.String(), errs.String()
}

type answer struct {
	Status    string
	Objective float64
	Bins      [][]float64
	Patterns  []struct{ Bins float64 }
}

func solved(t *testing.T, input string, args ...string) answer {
	t.Helper()
	code, stdout, stderr := run(t, input, append(args, "-json", "-")...)
	require.Zero(t, code, stderr)
	var a answer
	require.NoError(t, json.Unmarshal([]byte(stdout), &a), stdout)
	return a
}

func TestBothMethodsPackTheWorkedExample(t *testing.T) {
	for _, method := range []string{"default", "paper"} {
		a := solved(t, "4\n8\n1\n3\n6\n7\n", "-method", method)
		assert.Equal(t, []any{"optimal", 3.0, 3}, []any{a.Status, a.Objective, len(a.Bins)})
	}
}

func TestSizesComeBackInTheFilesUnits(t *testing.T) {
	assert.Equal(t, [][]float64{{0.2, 0.1}, {0.2, 0.1}}, solved(t, "size,demand\n0.1,2\n0.2,2\n", "-capacity", "0.3").Bins)
	assert.Equal(t, [][]float64{}, solved(t, "0\n5\n").Bins)
}

func TestPicksAnInstance(t *testing.T) {
	const file = "2\n a\n 10 1 1\n4\n b\n 10 1 1\n6\n"
	assert.Equal(t, [][]float64{{4}}, solved(t, file).Bins)
	assert.Equal(t, [][]float64{{6}}, solved(t, file, "-instance", "b").Bins)
	assert.Equal(t, [][]float64{{6}}, solved(t, file, "-instance", "2").Bins)
}

func TestTooManyBinsToListComeAsPatterns(t *testing.T) {
	a := solved(t, "1\n10\n5 8000000000\n")
	assert.Nil(t, a.Bins)
	assert.Equal(t, []struct{ Bins float64 }{{4e9}}, a.Patterns)
}

func TestTheSampleIsPrintedAndDrawn(t *testing.T) {
	path := filepath.Join(t.TempDir(), "bins.svg")
	code, stdout, stderr := run(t, "", "-draw", path)
	require.Zero(t, code, stderr)
	assert.Contains(t, stdout, "optimal")
	assert.Contains(t, stdout, "3650 ridge beam")
	drawing, err := os.ReadFile(path)
	require.NoError(t, err)
	assert.Contains(t, string(drawing), "bins of 4800")
}

func TestExitCodes(t *testing.T) {
	code, _, stderr := run(t, "1\n5\n6\n", "-")
	assert.Equal(t, 1, code)
	assert.Contains(t, stderr, "more than the capacity 5")
	for _, args := range [][]string{{"-capacity", "0"}, {"-capacity", "wide"}, {"-method", "guess"}, {"-instance", "7"}} {
		code, _, _ = run(t, "", args...)
		assert.Equal(t, 2, code, args)
	}
}
