package main

import (
	"bufio"
	"cmp"
	"context"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"path/filepath"
	"slices"
	"strings"
	"time"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/dataset"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart"
)

func init() {
	register(suite{name: "setpart-partitioning", about: "MIPLIB and OR-Library set partitioning, against the best known", limit: time.Minute, run: runSets("setpart", false)})
	register(suite{name: "setpart-covering", about: "OR-Library scp and rail, against the best known", limit: time.Minute, run: runSets("setpart", true)})
	register(suite{name: "setpart-side", about: "MIPLIB crew models with side rows, against the best known", limit: time.Minute, run: runSets("setpart-side", false)})
	register(suite{name: "setpart-paper", about: "Umetani's method and the LP bounds, against his Table 1", limit: time.Minute, run: runUmetani})
	register(suite{name: "setpart-scale", about: "generated partitioning of up to 2.28 million columns: time and memory", limit: 2 * time.Minute, run: runSetScale})
}

// A setRun is an answer of examples/setpart.
type setRun struct {
	outcome   `json:"-"`
	Columns   []int   `json:"columns"`
	ListShare float64 `json:"list_share"`
}

// cost is +∞ for a run without a solution.
func (r setRun) cost() float64 {
	if math.IsNaN(r.Objective) {
		return math.Inf(1)
	}
	return r.Objective
}

// solveSets runs each seed, and returns the runs from best to worst with the first
// fault in any of them.
func (s *session) solveSets(ctx context.Context, in *setpart.Instance, known dataset.Instance, flags ...string) (runs []setRun, fault, err error) {
	for seed := range s.seeds {
		var run setRun
		if run.outcome, err = s.example(ctx, "setpart", seed, append(flags, known.Path)...); err != nil {
			return nil, nil, err
		}
		fault = cmp.Or(fault, run.failure(), json.Unmarshal(run.stdout, &run))
		fault = cmp.Or(fault, run.check(in, known))
		runs = append(runs, run)
	}
	slices.SortFunc(runs, func(a, b setRun) int {
		return cmp.Or(cmp.Compare(a.cost(), b.cost()), cmp.Compare(a.elapsed, b.elapsed))
	})
	return runs, fault, nil
}

// check verifies the solution, and that no claim contradicts the known value.
func (r setRun) check(in *setpart.Instance, known dataset.Instance) error {
	slack := 1e-6 * scale(known.Value)
	switch {
	case r.Status == "infeasible":
		return fmt.Errorf("%s is feasible", known.Name())
	case r.Bound > known.Value+slack:
		return fmt.Errorf("the bound %g is above the known %g", r.Bound, known.Value)
	case r.Status == "unknown":
		return nil
	case known.Status == "optimal" && r.Objective < known.Value-slack:
		return fmt.Errorf("the objective %g is below the optimum %g", r.Objective, known.Value)
	}
	objective, err := setpart.Verify(in, r.Columns)
	if err == nil && math.Abs(objective-r.Objective) > 1e-9*scale(objective) {
		err = fmt.Errorf("the columns cost %g, not %g", objective, r.Objective)
	}
	return err
}

func isCovering(in dataset.Instance) bool {
	return strings.HasPrefix(in.File, "scp/") || strings.HasPrefix(in.File, "rail/")
}

func runSets(folder string, cover bool) func(context.Context, *session) error {
	return func(ctx context.Context, s *session) error {
		instances, err := s.instances(folder)
		if err != nil {
			return err
		}
		s.header("instance", "known", "status", "median", "above known", "best", "worst", "bound", "seconds", "check")
		total, matched, proved := 0, 0, 0
		for _, known := range instances {
			if cover != isCovering(known) {
				continue
			}
			in, err := setpart.ReadOptions{Cover: cover}.ReadFile(known.Path)
			if err != nil {
				return err
			}
			runs, fault, err := s.solveSets(ctx, in, known, fmt.Sprintf("-cover=%t", cover))
			if err != nil {
				return err
			}
			median := runs[len(runs)/2]
			excess := median.cost()/known.Value - 1
			if total++; excess < 1e-6 {
				matched, excess = matched+1, min(0, math.Round(1e6*excess)/1e6)
			}
			if median.Status == "optimal" {
				proved++
			}
			s.row(known.Name(), known.Value, median.Status, median.Objective, percent(excess), runs[0].Objective,
				runs[len(runs)-1].Objective, median.Bound, median.elapsed, s.check(known.Name(), fault))
		}
		s.note("The median run reaches the known value on %d of %d, and proves it on %d.", matched, total, proved)
		return nil
	}
}

func runUmetani(ctx context.Context, s *session) error {
	// Table 1 of the paper: the LP bound, and the result after 600 or 3,600 s.
	table := map[string]struct{ bound, objective float64 }{
		"air04": {55535.43, 60635}, "air05": {25877.60, 27565}, "t1717": {134531.02, 202276}, "t1722": {98815.40, 122371}, "ds": {57.23, 235.13},
	}
	instances, err := s.instances("setpart")
	if err != nil {
		return err
	}
	s.header("instance", "LP bound", "LP seconds", "paper", "median", "above paper", "best", "worst", "lists built", "check")
	for _, known := range instances {
		paper, ok := table[known.Name()]
		if !ok {
			continue
		}
		in, err := setpart.ReadFile(known.Path)
		if err != nil {
			return err
		}
		start := time.Now()
		relaxed, err := setpart.Relax(ctx, in, colgen.Options{})
		if err != nil {
			return err
		}
		elapsed := time.Since(start)
		runs, fault, err := s.solveSets(ctx, in, known, "-method", "paper")
		if err != nil {
			return err
		}
		if fault == nil && math.Abs(relaxed.Bound-paper.bound) > 0.01 {
			fault = fmt.Errorf("the LP bound is %g, not %g", relaxed.Bound, paper.bound)
		}
		median := runs[len(runs)/2]
		s.row(known.Name(), relaxed.Bound, elapsed, paper.objective, median.Objective, percent(median.cost()/paper.objective-1),
			runs[0].Objective, runs[len(runs)-1].Objective, percent(median.ListShare), s.check(known.Name(), fault))
	}
	return nil
}

// runSetScale grows an instance to the shape of MIPLIB's ivu06-big.
func runSetScale(ctx context.Context, s *session) error {
	const rows, columns, density = 1177, 2_277_736, 0.0087
	s.header("instance", "columns", "nonzeros", "set-up seconds", "set-up MB", "status", "median", "worst", "bound", "seconds", "peak MB", "check")
	for _, size := range []struct {
		name    string
		divisor int
	}{{"tenth", 10}, {"third", 3}, {"whole", 1}} {
		if !s.selects(size.name) {
			continue
		}
		in, err := setpart.Generate(setpart.GenerateOptions{Rows: rows, Columns: columns / size.divisor, Length: density * rows})
		if err != nil {
			return err
		}
		known := dataset.Instance{File: size.name, Path: filepath.Join(s.scratch, size.name+".txt"), Value: math.NaN()}
		if err := textio.WriteFile(known.Path, func(w io.Writer) error { return writeByColumn(w, in) }); err != nil {
			return err
		}
		setUp, err := timeSetUp(ctx, known.Path)
		if err != nil {
			return err
		}
		brief := *s
		brief.limit, brief.workers = setUp+setUp/5, 1
		started, err := brief.example(ctx, "setpart", 0, known.Path)
		if err != nil {
			return err
		}
		runs, fault, err := s.solveSets(ctx, in, known)
		if err != nil {
			return err
		}
		median := runs[len(runs)/2]
		peak := slices.MaxFunc(runs, func(a, b setRun) int { return a.megabytes - b.megabytes }).megabytes
		s.row(size.name, in.NumColumns(), in.NumNonzeros(), setUp, started.megabytes, median.Status, median.Objective, runs[len(runs)-1].Objective, median.Bound, median.elapsed, peak, s.check(size.name, fault))
	}
	s.note("Set-up is reading the file, reducing the instance and finding the first duals. Its memory is the peak of a process that is stopped a fifth later.")
	return nil
}

func timeSetUp(ctx context.Context, path string) (time.Duration, error) {
	start := time.Now()
	in, err := setpart.ReadFile(path)
	if err != nil {
		return 0, err
	}
	ctx, cancel := context.WithCancel(ctx)
	defer cancel()
	_, err = setpart.Solve(ctx, in, setpart.Options{Workers: 1, Progress: func(lp.Progress) { cancel() }})
	return time.Since(start), err
}

func writeByColumn(w io.Writer, in *setpart.Instance) error {
	out := bufio.NewWriter(w)
	fmt.Fprintln(out, in.NumRows(), in.NumColumns())
	for j := range in.NumColumns() {
		cost, rows := in.Column(j)
		fmt.Fprint(out, cost, len(rows))
		for _, i := range rows {
			fmt.Fprint(out, " ", i+1)
		}
		fmt.Fprintln(out)
	}
	return out.Flush()
}
