package main

import (
	"encoding/json"
	"errors"
	"fmt"
	"io"
	"io/fs"
	"math"
	"slices"
	"strconv"
	"strings"

	"github.com/gomory/gomory/examples/internal/cli"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/lp/mip/strategy"
)

func describe(model *lp.Model) string {
	integers, entries := 0, 0
	for j := range model.Columns {
		if entries += len(model.Columns[j].Entries); model.Columns[j].Integer {
			integers++
		}
	}
	sense := [...]string{lp.Minimize: "minimize", lp.Maximize: "maximize"}[model.Sense]
	return fmt.Sprintf("%s: %d rows, %d columns (%d integer), %d nonzeros", sense, len(model.Rows), len(model.Columns), integers, entries)
}

func rowNames(model *lp.Model) []string {
	return distinctNames("R", len(model.Rows), func(i int) string { return model.Rows[i].Name })
}

func columnNames(model *lp.Model) []string {
	return distinctNames("C", len(model.Columns), func(j int) string { return model.Columns[j].Name })
}

// distinctNames makes up a name, from the prefix and the index, where the model's
// is missing or repeated, so that each can be a key in JSON.
func distinctNames(prefix string, count int, given func(int) string) []string {
	names, taken := make([]string, count), make(map[string]bool, count)
	for k := range names {
		if name := given(k); name != "" && !taken[name] {
			names[k], taken[name] = name, true
		}
	}
	for k := range names {
		for name := names[k]; names[k] == ""; name += "_" {
			if made := prefix + strconv.Itoa(k) + name; !taken[made] {
				names[k] = made
			}
		}
	}
	return names
}

// A vector is printed as its nonzeros by name, in the model's order.
type vector struct {
	title  string
	names  []string
	values []float64
}

// MarshalJSON gives null for a vector that does not exist.
func (v vector) MarshalJSON() ([]byte, error) {
	if v.values == nil {
		return []byte("null"), nil
	}
	out := []byte{'{'}
	for k, x := range v.values {
		if x == 0 {
			continue
		}
		name, err := json.Marshal(v.names[k])
		if err != nil {
			return nil, err
		}
		if len(out) > 1 {
			out = append(out, ',')
		}
		out = strconv.AppendFloat(append(append(out, name...), ':'), x, 'g', -1, 64)
	}
	return append(out, '}'), nil
}

func (v vector) print(w io.Writer) {
	if v.values == nil {
		return
	}
	fmt.Fprintf(w, "%s (nonzeros)\n", v.title)
	for k, x := range v.values {
		if x != 0 {
			fmt.Fprintf(w, "  %-16s %s\n", cli.Name(v.names[k]), cli.Number(x))
		}
	}
}

// answer completes a with the model's name and the vectors.
func answer(a cli.Answer, model *lp.Model, vectors ...vector) cli.Answer {
	a.Fields = append(a.Fields, cli.Field{Name: "model", Value: model.Name})
	for _, v := range vectors {
		a.Fields = append(a.Fields, cli.Field{Name: v.title, Value: v})
	}
	a.Text = func(w io.Writer) {
		for _, v := range vectors {
			v.print(w)
		}
	}
	return a
}

func lpAnswer(model *lp.Model, result lp.Result, duals bool) cli.Answer {
	columns := columnNames(model)
	vectors := []vector{{"values", columns, result.Values}}
	if duals {
		rows := rowNames(model)
		vectors = append(vectors, vector{"duals", rows, result.Duals}, vector{"farkas", rows, result.Farkas}, vector{"ray", columns, result.Ray})
	}
	counts := []cli.Field{{Name: "nodes", Value: 0}, {Name: "iterations", Value: result.Iterations}}
	return answer(cli.Answer{Status: result.Status, Objective: result.Objective, Bound: result.Bound, Fields: counts}, model, vectors...)
}

func mipAnswer(model *lp.Model, result mip.Result) cli.Answer {
	counts := []cli.Field{{Name: "nodes", Value: result.Nodes}, {Name: "iterations", Value: result.Iterations}}
	a := cli.Answer{Status: result.Status, Objective: result.Objective, Bound: result.Bound, Fields: counts}
	return answer(a, model, vector{"values", columnNames(model), result.Values})
}

// A pieceState is one entry of the JSON field "pieces".
type pieceState struct {
	File  string `json:"file"`
	State string `json:"state"`
	Error string `json:"error,omitempty"`
}

func splitAnswer(paths []string) cli.Answer {
	states := make([]pieceState, len(paths))
	for k, path := range paths {
		states[k] = pieceState{File: path, State: "written"}
	}
	return withPieces(cli.Answer{Bound: math.NaN(), Text: func(io.Writer) {}}, states)
}

func mergedAnswer(model *lp.Model, result mip.Result, pieces []strategy.Piece) cli.Answer {
	states := make([]pieceState, len(pieces))
	for k, piece := range pieces {
		states[k] = pieceState{File: piece.Path, State: "unfinished"}
		switch {
		case piece.Solved:
			states[k].State = "solved"
		case errors.Is(piece.Err, fs.ErrNotExist):
			states[k].State = "missing"
		case piece.Err != nil:
			states[k].State, states[k].Error = "failed", piece.Err.Error()
		}
	}
	return withPieces(mipAnswer(model, result), states)
}

// withPieces adds the pieces to a. The text lists only those that need work.
func withPieces(a cli.Answer, states []pieceState) cli.Answer {
	a.Fields = append(a.Fields, cli.Field{Name: "pieces", Value: states})
	rest := a.Text
	a.Text = func(w io.Writer) {
		open := slices.DeleteFunc(slices.Clone(states), func(p pieceState) bool { return p.State == "solved" })
		fmt.Fprintf(w, "pieces (%d of %d solved)\n", len(states)-len(open), len(states))
		for _, piece := range open {
			fmt.Fprintln(w, strings.TrimRight(fmt.Sprintf("  %s  %s  %s", piece.File, piece.State, piece.Error), " "))
		}
		rest(w)
	}
	return a
}
