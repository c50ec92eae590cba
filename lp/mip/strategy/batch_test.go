package strategy_test

import (
	"encoding/json"
	"io/fs"
	"os"
	"strings"
	"testing"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/record/solvertest"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/lp/mip/strategy"
	"github.com/gomory/gomory/lp/mps"
)

type resultFile struct {
	Model     string             `json:"model"`
	Status    string             `json:"status"`
	Objective *float64           `json:"objective"`
	Bound     *float64           `json:"bound"`
	Values    map[string]float64 `json:"values"`
}

func resultPath(piece string) string { return strings.TrimSuffix(piece, ".mps") + ".json" }

// solvePiece solves a piece by brute force, and saves the result after an edit.
func solvePiece(t *testing.T, path string, edit func(*resultFile)) {
	t.Helper()
	piece, err := mps.ReadFile(path)
	require.NoError(t, err)
	result := resultFile{Model: piece.Name, Status: "infeasible", Values: map[string]float64{}}
	if optimum, values := solvertest.BruteForce(piece); values != nil {
		result.Status, result.Objective, result.Bound = "optimal", &optimum, &optimum
		for j, x := range values {
			result.Values[piece.Columns[j].Name] = x
		}
	}
	edit(&result)
	text, err := json.Marshal(result)
	require.NoError(t, err)
	require.NoError(t, os.WriteFile(resultPath(path), text, 0o600))
}

func splitAndSolve(t *testing.T, split strategy.Split, model *lp.Model) (dir string, paths []string) {
	t.Helper()
	dir = t.TempDir()
	paths, err := split.WritePieces(t.Context(), dir, model)
	require.NoError(t, err)
	for _, path := range paths {
		solvePiece(t, path, func(*resultFile) {})
	}
	return dir, paths
}

func TestPiecesMergeToTheOptimum(t *testing.T) {
	for seed := range uint64(30) {
		model := solvertest.Model(seed)
		dir, _ := splitAndSolve(t, [...]strategy.Split{{Pieces: 4}, {Keys: []int{0, 1}}}[seed%2], model)
		result, pieces, err := strategy.Merge(dir, model, mip.Options{Gap: -1})
		require.NoError(t, err)
		optimum, _ := solvertest.BruteForce(model)
		solvertest.Sound(t, model, optimum, result)
		assert.Contains(t, []lp.Status{lp.Optimal, lp.Infeasible}, result.Status)
		for _, piece := range pieces {
			assert.True(t, piece.Solved)
		}
	}
}

func TestBadPiecesAreNeverSolved(t *testing.T) {
	model := knapsack()
	optimum, _ := solvertest.BruteForce(model)
	dir, paths := splitAndSolve(t, strategy.Split{Pieces: 4}, model)
	require.Len(t, paths, 4)
	merge := func() strategy.Piece {
		result, pieces, err := strategy.Merge(dir, model, mip.Options{})
		require.NoError(t, err)
		solvertest.Sound(t, model, optimum, result)
		assert.Equal(t, lp.Feasible, result.Status)
		assert.False(t, pieces[0].Solved)
		return pieces[0]
	}
	for cause, edit := range map[string]func(*resultFile){
		"of the model": func(r *resultFile) { r.Model = "another" },
		"status":       func(r *resultFile) { r.Status = "crashed" },
		"not feasible": func(r *resultFile) { r.Values["C0"] = 0.5 },
		"does not fit": func(r *resultFile) { r.Bound = new(*r.Bound - 1) },
	} {
		solvePiece(t, paths[0], edit)
		require.ErrorContains(t, merge().Err, cause)
	}
	solvePiece(t, paths[0], func(r *resultFile) { r.Status, r.Bound = "unknown", nil })
	require.NoError(t, merge().Err)
	require.NoError(t, os.WriteFile(resultPath(paths[0]), nil, 0o600))
	require.ErrorIs(t, merge().Err, lp.ErrInvalid)
	require.NoError(t, os.Remove(resultPath(paths[0])))
	require.ErrorIs(t, merge().Err, fs.ErrNotExist)

	_, err := strategy.Split{}.WritePieces(t.Context(), dir, model)
	require.ErrorContains(t, err, "earlier split")
	model.Columns[0].Cost++
	_, _, err = strategy.Merge(dir, model, mip.Options{})
	require.ErrorContains(t, err, "another model")
}
