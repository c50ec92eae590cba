package external

import (
	"bytes"
	"cmp"
	"context"
	"encoding/binary"
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/mip"
)

// CBC is a [mip.Solver] that runs COIN-OR's cbc.
type CBC struct {
	_ compat.Growable

	// Path is the program; empty means "cbc" on the PATH.
	Path string
}

// Solve implements [mip.Solver]. If the program is not on the PATH, the error
// wraps exec.ErrNotFound.
func (c CBC) Solve(ctx context.Context, model *lp.Model, options mip.Options) (mip.Result, error) {
	return solve(ctx, cbc{}, cmp.Or(c.Path, "cbc"), model, options)
}

type cbc struct{}

// cbcValues is the binary solution file. The text one has only eight digits.
const cbcValues = "solution.bin"

func (cbc) arguments(_ string, l limits) ([]string, error) {
	threads := count("threads", l.workers)
	threads.wanted = l.workers > 1
	arguments := []string{modelFile, "timeMode", "elapsed"}
	for _, s := range []setting{
		number("seconds", l.seconds), number("cutoff", l.cutoff), number("ratioGap", l.gap), number("allowableGap", l.absoluteGap),
		count("maxNodes", l.nodes), count("maxSolutions", l.solutions), threads, count("randomCbcSeed", l.seed),
		{"preprocess", "off", l.noPresolve}, {"presolve", "off", l.noPresolve},
	} {
		if s.wanted {
			arguments = append(arguments, s.name, s.value)
		}
	}
	return append(arguments, "solve", "solution", solutionFile, "saveSolution", cbcValues), nil
}

func (cbc) read(dir string, log []byte, columns int) (outcome, error) {
	text, err := os.ReadFile(filepath.Join(dir, solutionFile))
	if err != nil {
		return outcome{}, err
	}
	headline, _, _ := bytes.Cut(text, []byte("\n"))
	status, _, _ := strings.Cut(string(headline), " - objective value")
	// The bound is printed to three decimals.
	out := outcome{bound: find(`Lower bound:\s+(\S+)`, log, math.Inf(-1)) - 5e-4, nodes: find(`Enumerated nodes:\s+(\d+)`, log, 0)}
	if math.Abs(out.bound) >= 1e20 {
		out.bound = math.Inf(-1)
	}
	switch {
	case strings.HasPrefix(status, "Optimal"):
		out.verdict = optimal
	case status == "Infeasible" || status == "Integer infeasible" || status == "Unbounded":
		out.verdict = noOptimum
		return out, nil
	case !strings.HasPrefix(status, "Stopped"):
		return out, fmt.Errorf("the status %q is unknown", status)
	case strings.Contains(status, "no integer solution") || !bytes.Contains(log, []byte("Objective value:")):
		return out, nil
	}
	var objective float64
	objective, out.values, err = readCBCValues(filepath.Join(dir, cbcValues), columns)
	if status == "Optimal" && !bytes.Contains(log, []byte("Exiting as integer gap")) {
		out.bound = objective
	}
	return out, err
}

// readCBCValues reads the two counts and the objective, skips the rows' activities
// and duals, and reads the columns' values.
func readCBCValues(path string, columns int) (objective float64, values []float64, err error) {
	data, err := os.ReadFile(path)
	if err != nil {
		return 0, nil, err
	}
	var head struct {
		Rows, Columns uint32
		Objective     float64
	}
	size, err := binary.Decode(data, binary.NativeEndian, &head)
	if err != nil || int(head.Columns) != columns || int64(len(data)-size) != 16*(int64(head.Rows)+int64(columns)) {
		return 0, nil, errors.New("the solution file does not fit the model")
	}
	values = make([]float64, columns)
	_, err = binary.Decode(data[size+16*int(head.Rows):], binary.NativeEndian, values)
	return head.Objective, values, err
}
