package main

import (
	"context"
	"encoding/json"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strings"
	"time"

	"github.com/gomory/gomory/colgen"
	"github.com/gomory/gomory/internal/dataset"
	"github.com/gomory/gomory/network"
)

func init() {
	canad := func(keep func(dataset.Instance) bool, flags ...string) func(context.Context, *session) error {
		return func(ctx context.Context, s *session) error { return runCanad(ctx, s, keep, flags) }
	}
	inFolder := func(folder string) func(dataset.Instance) bool {
		return func(in dataset.Instance) bool { return strings.HasPrefix(in.File, folder) }
	}
	forty := func(in dataset.Instance) bool {
		return strings.Contains(in.Fields["name"], "/040/") || in.File == "R/r10.1.dow"
	}
	register(suite{name: "network-c", about: "the 31 Canad C instances, beside the paper's values", limit: time.Minute, run: canad(inFolder("C/"))})
	register(suite{name: "network-r", about: "45 Canad R instances, beside the paper's values", limit: time.Minute, run: canad(inFolder("R/"))})
	register(suite{name: "network-paper", about: "-method paper on the 40-commodity C instances and r10.1", limit: 5 * time.Minute, run: canad(forty, "-method", "paper")})
	register(suite{name: "network-small", about: "proofs on nine small instances, and PF's relaxations", limit: time.Minute, run: runSmallNetworks})
	register(suite{name: "network-large", about: "a generated network of 100 nodes, 3,000 arcs and 4,000 commodities", limit: time.Minute, run: runLargeNetwork})
}

// design runs examples/tnd and verifies its answer, which is right if fault is nil.
func (s *session) design(ctx context.Context, path string, seed uint64, flags ...string) (o outcome, fault, err error) {
	in, err := network.ReadFile(path)
	if err != nil {
		return o, nil, err
	}
	if o, err = s.example(ctx, "tnd", seed, append([]string{path}, flags...)...); err != nil || math.IsNaN(o.Objective) {
		return o, o.failure(), err
	}
	var answer struct{ Paths [][]int }
	if err := json.Unmarshal(o.stdout, &answer); err != nil {
		return o, nil, err
	}
	cost, fault := network.Verify(in, answer.Paths)
	if fault == nil && math.Abs(cost-o.Objective) > 1e-9*o.Objective {
		fault = fmt.Errorf("the paths cost %v, not %v", cost, o.Objective)
	}
	return o, fault, nil
}

// keepRecord saves a design in the folder of -records, unless one as good is there. The
// file has the cost, and then a line with each commodity's arcs.
func (s *session) keepRecord(name string, o outcome) error {
	if s.records == "" {
		return nil
	}
	path, kept := filepath.Join(s.records, name+".txt"), math.Inf(1)
	if old, err := os.ReadFile(path); err == nil {
		if _, err := fmt.Sscan(string(old), &kept); err != nil {
			return fmt.Errorf("%s: %w", path, err)
		}
	}
	var answer struct{ Paths [][]int }
	if err := json.Unmarshal(o.stdout, &answer); err != nil || kept <= o.Objective {
		return err
	}
	text := fmt.Sprintf("%.0f\n", o.Objective)
	for _, arcs := range answer.Paths {
		text += strings.Trim(fmt.Sprint(arcs), "[]") + "\n"
	}
	return os.WriteFile(path, []byte(text), 0o666)
}

// runCanad measures gaps against the published lower bound, as the paper does.
// A cost below the best published one is marked with a star.
func runCanad(ctx context.Context, s *session, keep func(dataset.Instance) bool, flags []string) error {
	instances, err := s.instances("network")
	if err != nil {
		return err
	}
	s.header("instance", "status", "cost", "paper", "best published", "gap %", "bound", "seconds", "check")
	var runs, solved, better, equal, proved int
	var gap, paperGap, bestGap, boundGap, ownGap float64
	for _, in := range instances {
		for seed := uint64(0); seed < s.seeds && keep(in); seed++ {
			o, fault, err := s.design(ctx, in.Path, seed, flags...)
			if err != nil {
				return err
			}
			lower, paper, best := in.Float("lower"), in.Float("paper_best_alpha"), in.Float("best")
			if fault == nil && (o.Bound > best+0.5 || o.Objective < lower*(1-1e-4) || o.Status == "infeasible") {
				fault = fmt.Errorf("%s with cost %v and bound %v contradicts the published %v to %v", o.Status, o.Objective, o.Bound, lower, best)
			}
			percent := func(x float64) float64 { return 100 * (x - lower) / lower }
			name, cost := strings.TrimSuffix(filepath.Base(in.Path), ".dow"), fmt.Sprintf("%.0f", o.Objective)
			if runs++; !math.IsNaN(o.Objective) {
				solved, ownGap = solved+1, ownGap+100*(o.Objective-o.Bound)/o.Objective
				gap, paperGap, bestGap, boundGap = gap+percent(o.Objective), paperGap+percent(paper), bestGap+percent(best), boundGap-percent(o.Bound)
			}
			if o.Objective < best {
				better, cost = better+1, cost+" ★"
				if fault == nil {
					if err := s.keepRecord(name, o); err != nil {
						return err
					}
				}
			} else if o.Objective == best {
				equal++
			}
			if o.Status == "optimal" {
				proved++
			}
			s.row(name, o.Status, cost, paper, best, fmt.Sprintf("%.2f", percent(o.Objective)), math.Floor(o.Bound), o.elapsed, s.check(name, fault))
		}
	}
	n := float64(solved)
	s.note("%d of %d runs have a design: %d below the best published cost (★), %d equal to it, %d proved optimal.", solved, runs, better, equal, proved)
	s.note("Their mean gap to the published lower bound is %.3f%%; the paper's with its best α %.3f%%; the best published costs' %.3f%%.", gap/n, paperGap/n, bestGap/n)
	s.note("Our bound is on average %.2f%% below the published one, and %.2f%% below our own design.", boundGap/n, ownGap/n)
	return nil
}

func runSmallNetworks(ctx context.Context, s *session) error {
	instances, err := dataset.Known("network/small")
	if err != nil {
		return err
	}
	relaxations, err := dataset.Known("network/relaxations.tsv")
	if err != nil {
		return err
	}
	s.header("instance", "status", "value", "known", "seconds", "check")
	for _, in := range instances {
		o, fault, err := s.design(ctx, in.Path, 0)
		if err != nil {
			return err
		}
		if fault == nil && (o.Status != in.Status || in.Status == "optimal" && o.Objective != in.Value) {
			fault = fmt.Errorf("%s at %v, not %s at %v", o.Status, o.Objective, in.Status, in.Value)
		}
		s.row(in.File, o.Status, o.Objective, in.Value, o.elapsed, s.check(in.File, fault))
	}
	for _, in := range relaxations {
		began := time.Now()
		result, err := s.relaxPathFlow(ctx, in.Path)
		if err != nil {
			return err
		}
		var fault error
		known := in.Float("lp_value")
		if !(math.Abs(result.Objective-known) <= 1e-6*known) {
			fault = fmt.Errorf("the relaxation is %v, not %v", result.Objective, known)
		}
		s.row(in.File+", relaxed", result.Status.String(), result.Objective, known, time.Since(began), s.check(in.File, fault))
	}
	return nil
}

func (s *session) relaxPathFlow(ctx context.Context, path string) (result colgen.Result[network.Path], err error) {
	in, err := network.ReadFile(path)
	if err != nil {
		return result, err
	}
	problem, err := network.NewPathFlow(in)
	if err != nil {
		return result, err
	}
	ctx, cancel := context.WithTimeout(ctx, s.limit)
	defer cancel()
	return colgen.Relax(ctx, problem, colgen.Options{Workers: s.workers})
}

func runLargeNetwork(ctx context.Context, s *session) error {
	s.header("seed", "status", "cost", "bound", "gap %", "seconds", "MB", "check")
	for seed := range s.seeds {
		in, err := network.Generate(network.GenerateOptions{Nodes: 100, Arcs: 3000, Commodities: 4000, Seed: seed})
		if err != nil {
			return err
		}
		path := filepath.Join(s.scratch, "large.csv")
		if err := network.WriteFile(path, in); err != nil {
			return err
		}
		o, fault, err := s.design(ctx, path, seed)
		if err != nil {
			return err
		}
		s.row(seed, o.Status, o.Objective, o.Bound, fmt.Sprintf("%.2f", 100*(o.Objective-o.Bound)/o.Objective), o.elapsed, o.megabytes, s.check("large", fault))
	}
	return nil
}
