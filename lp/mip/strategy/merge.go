package strategy

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"math"
	"path/filepath"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/record"
	"github.com/gomory/gomory/lp/mip"
)

// A Piece is what [Merge] found for one piece.
type Piece struct {
	_ compat.Growable

	// Path is that of the piece's MPS file.
	Path string
	// Solved says that the piece has a result, and holds nothing that is better
	// than the merged solution by more than the gap.
	Solved bool
	// Err says why the piece has no result. It wraps fs.ErrNotExist if the
	// file is missing, and is nil if the piece was solved or only ran out of time.
	Err error
}

// A pieceResult is the part of a result file that matters.
type pieceResult struct {
	Model     string             `json:"model"`
	Status    string             `json:"status"`
	Objective *float64           `json:"objective"`
	Bound     *float64           `json:"bound"`
	Values    map[string]float64 `json:"values"`
	Nodes     int64              `json:"nodes"`
}

// Merge combines the results of the pieces that [Split.WritePieces] wrote into
// dir for model. Of the options it uses the gaps and the cutoff.
//
// A result is the JSON object that the example program solve prints: "status",
// "objective", "bound", "values" with the nonzeros by name, and "model" with the
// name in the piece's file. Each solution is verified on model.
//
// A piece whose result is missing, unreadable, wrong or another piece's keeps the
// bound of its relaxation. While there is such a piece, the status is never
// Optimal, Infeasible or Cutoff.
func Merge(dir string, model *lp.Model, options mip.Options) (mip.Result, []Piece, error) {
	r, err := record.New(model, mip.Options{Gap: options.Gap, AbsoluteGap: options.AbsoluteGap, Cutoff: options.Cutoff})
	if err != nil {
		return mip.Result{}, nil, fmt.Errorf("strategy: %w", err)
	}
	list, err := readManifest(dir, model)
	if err != nil {
		return mip.Result{}, nil, err
	}
	pieces, bounds := make([]Piece, len(list.Pieces)), make([]float64, len(list.Pieces))
	weakest, complete := math.Inf(1), true
	for k, entry := range list.Pieces {
		pieces[k].Path = piecePath(dir, k, ".mps")
		bounds[k], pieces[k].Err = mergePiece(r, model, piecePath(dir, k, ".json"), entry)
		weakest, complete = min(weakest, bounds[k]), complete && pieces[k].Err == nil
	}
	for k := range pieces {
		pieces[k].Solved = pieces[k].Err == nil && r.Closes(bounds[k])
	}
	r.Raise(weakest)
	result := r.Result()
	if !complete && result.Status != lp.Unbounded {
		if result.Status = lp.Unknown; result.Values != nil {
			result.Status = lp.Feasible
		}
	}
	return result, pieces, nil
}

// readJSON goes through textio, since a shell may have saved the file as UTF-16.
func readJSON[T any](path string) (T, error) {
	return textio.ReadFile("strategy", path, func(r io.Reader) (value T, err error) {
		scanner, err := textio.NewScanner("strategy", r)
		if err != nil {
			return value, err
		}
		if err := json.Unmarshal([]byte(scanner.Rest()), &value); err != nil {
			return value, scanner.ErrorAt(0, "%w", err)
		}
		return value, nil
	})
}

func readManifest(dir string, model *lp.Model) (manifest, error) {
	fingerprint, err := hash(model)
	if err != nil {
		return manifest{}, err
	}
	list, err := readJSON[manifest](filepath.Join(dir, manifestFile))
	switch {
	case err != nil:
		return list, err
	case list.Model != fingerprint:
		return list, invalid("the pieces in %s are those of another model", dir)
	case list.Pieces == nil:
		return list, invalid("%s in %s has no list of pieces", manifestFile, dir)
	}
	return list, nil
}

// mergePiece records a piece's solution. The bound is valid even with an error.
func mergePiece(r *record.Record, model *lp.Model, path string, entry manifestPiece) (bound float64, err error) {
	bound = math.Inf(-1)
	if entry.Bound != nil {
		bound = r.Sign * *entry.Bound
	}
	result, err := readJSON[pieceResult](path)
	if err != nil {
		return bound, err
	}
	if result.Model != entry.Name {
		return bound, invalid("%s is the result of the model %q, not of %q", path, result.Model, entry.Name)
	}
	switch result.Status {
	case "infeasible":
		bound = math.Inf(1)
	case "unbounded":
		r.Unbounded = true
	case "optimal", "feasible":
		values, err := result.solution(r, model)
		if err != nil {
			return bound, invalid("%s: %v", path, err)
		}
		r.Offer(values)
	case "unknown":
	default:
		return bound, invalid("%s has the status %q", path, result.Status)
	}
	if result.Bound != nil {
		bound = max(bound, r.Sign**result.Bound)
	}
	r.Nodes += result.Nodes
	return bound, nil
}

// solution returns the result's values, if they bear out its objective and its bound.
func (p pieceResult) solution(r *record.Record, model *lp.Model) ([]float64, error) {
	values := make([]float64, len(model.Columns))
	for j := range values {
		values[j] = p.Values[columnName(j)]
	}
	if r.Clean(values) == nil {
		return nil, errors.Join(errors.New("the solution is not feasible"), model.Verify(values, mip.Tolerance))
	}
	objective := model.Objective(values)
	slack := mip.Tolerance * max(1, math.Abs(objective))
	if p.Objective == nil || math.Abs(*p.Objective-objective) > slack || p.Bound != nil && r.Sign*(*p.Bound-objective) > slack {
		return nil, fmt.Errorf("the objective or the bound does not fit the solution, which is worth %g", objective)
	}
	return values, nil
}
