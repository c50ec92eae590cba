package main

import (
	"context"
	"fmt"
	"math"
	"regexp"
	"slices"
	"time"

	"github.com/gomory/gomory/internal/dataset"
)

func init() {
	register(suite{name: "miplib2017-large", about: "the LP relaxations of its large models, against Clp and HiGHS", limit: time.Minute, run: runRelaxations})
}

var highsOptimum = regexp.MustCompile(`(?s)Model status *: Optimal.*Objective value *: *(\S+)`)

// runRelaxations gives all solvers the same unpacked file, and each peer its default
// method on one thread. With several workers, one worker runs too.
func runRelaxations(ctx context.Context, s *session) error {
	instances, err := s.instances("miplib2017")
	if err != nil {
		return err
	}
	own := []entrant{relaxing(1)}
	if s.workers > 1 {
		own = append(own, relaxing(s.workers))
	}
	peers := slices.DeleteFunc([]entrant{
		relaxingPeer("Clp", "clp", clpOptimum, func(ctx context.Context, path string) (process, error) { return s.execute(ctx, "clp", path) }),
		relaxingPeer("HiGHS", "highs", highsOptimum, func(ctx context.Context, path string) (process, error) {
			return s.executeHighs(ctx, path, "solve_relaxation = true")
		}),
	}, s.absent)
	entrants, headings := slices.Concat(own, peers), []string{"instance", "objective"}
	for _, e := range entrants {
		headings = append(headings, e.name)
	}
	s.header(append(headings, "check")...)
	tallies := make([]tally, len(entrants))
	for _, in := range instances {
		if in.Fields["group"] == "large" {
			if err := s.relaxAll(ctx, in, entrants, tallies); err != nil {
				return err
			}
		}
	}
	for k, e := range entrants {
		tallies[k].note(s, e.name)
	}
	for k, e := range own {
		for p, peer := range peers {
			ours, theirs := shiftedMean(tallies[k].times, time.Second), shiftedMean(tallies[len(own)+p].times, time.Second)
			s.note("%s: geometric mean time, shifted by 1 s, %.2f s; %s %.2f s; ratio %.2f.", e.name, ours.Seconds(), peer.name, theirs.Seconds(), ours.Seconds()/theirs.Seconds())
		}
	}
	return nil
}

// relaxAll prints the seconds that each entrant takes, or a dash. All optima must agree.
func (s *session) relaxAll(ctx context.Context, in dataset.Instance, entrants []entrant, tallies []tally) error {
	name, objective := in.Name(), math.NaN()
	path, remove, err := s.unpack(in.Path)
	if err != nil {
		return err
	}
	defer remove()
	in.Path = path
	var cells []any
	var wrong error
	for k, e := range entrants {
		o, fault, err := e.solve(ctx, s, in)
		if err != nil {
			return err
		}
		solved := o.Status == "optimal" && o.elapsed <= s.limit
		if solved && math.Abs(o.Objective-objective) > tolerance*scale(objective) {
			fault = fmt.Errorf("%s has the optimum %v, and not %v", e.name, o.Objective, objective)
		}
		if cells = append(cells, "-"); solved && fault == nil {
			cells[k], objective = o.elapsed, o.Objective
		}
		if tallies[k].add(o, solved && fault == nil, s.limit); fault != nil {
			wrong = fault
		}
	}
	s.row(slices.Concat([]any{name, objective}, cells, []any{s.check(name, wrong)})...)
	return nil
}

func relaxing(workers int) entrant {
	return entrant{name: fmt.Sprintf("Gomory on %d", workers), solve: func(ctx context.Context, s *session, in dataset.Instance) (outcome, error, error) {
		own := *s
		own.workers = workers
		o, err := own.example(ctx, "solve", 0, "-relax", "-duals", in.Path)
		if err != nil || o.Status == "feasible" || o.Status == "unknown" {
			return o, nil, err
		}
		answer, fault := readSolved(in.Path, o)
		if fault != nil {
			return o, fault, nil
		}
		for j := range answer.model.Columns {
			answer.model.Columns[j].Integer = false
		}
		if fault = answer.model.Verify(answer.values, tolerance); fault == nil {
			fault = answer.checkDuals()
		}
		return o, fault, nil
	}}
}

func relaxingPeer(name, program string, optimum *regexp.Regexp, execute func(ctx context.Context, path string) (process, error)) entrant {
	return entrant{name, program, func(ctx context.Context, _ *session, in dataset.Instance) (outcome, error, error) {
		p, err := execute(ctx, in.Path)
		o := outcome{process: p, Status: "optimal", Objective: find(optimum, p.stdout)}
		if math.IsNaN(o.Objective) {
			o.Status = "unknown"
		}
		return o, nil, err
	}}
}
