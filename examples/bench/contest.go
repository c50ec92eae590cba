package main

import (
	"context"
	"fmt"
	"math"
	"os/exec"
	"path/filepath"
	"slices"
	"strings"
	"sync"
	"time"

	"github.com/gomory/gomory/internal/dataset"
	"github.com/gomory/gomory/internal/parallel"
)

func init() {
	all := func(dataset.Instance) bool { return true }
	hinted := func(in dataset.Instance) bool { return in.Fields["structure"] != "-" }
	group := func(name string) func(dataset.Instance) bool {
		return func(in dataset.Instance) bool { return in.Fields["group"] == name }
	}
	register(suite{name: "blocks", about: "48 MIPs with blocks, with no hint, against GCG", limit: 15 * time.Second,
		run: contest("blocks", all, gomory("Gomory"), shell("GCG", "gcg"))})
	register(suite{name: "blocks-dec", about: "those that have a .dec file, by branch and price on its blocks", limit: 15 * time.Second,
		run: contest("blocks", hinted, givenBlocks())})
	register(suite{name: "miplib2017", about: "75 MIPs of MIPLIB 2017, against HiGHS and SCIP", limit: 20 * time.Second,
		run: contest("miplib2017", group("mip"), gomory("Gomory"), highs(), shell("SCIP", "scip"))})
	register(suite{name: "miplib2017-flow", about: "its fixed-charge flow models, against HiGHS", limit: 20 * time.Second,
		run: contest("miplib2017", group("flow"), gomory("Gomory"), highs())})
}

// An entrant is one way to solve a model's file. A fault is a wrong answer.
type entrant struct {
	name    string
	program string // of a peer, which takes part only if that is installed
	solve   func(ctx context.Context, s *session, in dataset.Instance) (o outcome, fault, err error)
}

func gomory(name string, flags ...string) entrant {
	return entrant{name: name, solve: func(ctx context.Context, s *session, in dataset.Instance) (outcome, error, error) {
		answer, fault, err := s.solveMIP(ctx, in, 0, flags...)
		return answer.outcome, fault, err
	}}
}

func givenBlocks() entrant {
	return entrant{name: "Gomory", solve: func(ctx context.Context, s *session, in dataset.Instance) (outcome, error, error) {
		hint := filepath.Join(filepath.Dir(in.Path), filepath.Base(in.Fields["structure"]))
		return gomory("", "-dec", hint, "-decompose", "on").solve(ctx, s, in)
	}}
}

func highs() entrant {
	return entrant{"HiGHS", "highs", func(ctx context.Context, s *session, in dataset.Instance) (outcome, error, error) {
		o, err := s.highs(ctx, in.Path)
		return o, contradiction(o, in), err
	}}
}

func shell(name, program string) entrant {
	return entrant{name, program, func(ctx context.Context, s *session, in dataset.Instance) (outcome, error, error) {
		o, err := s.scipShell(ctx, program, in.Path)
		return o, contradiction(o, in), err
	}}
}

// contradiction holds a peer's proof against the known value.
func contradiction(o outcome, in dataset.Instance) error {
	off := math.Abs(o.Objective-in.Value) > (mipGap+tolerance)*scale(in.Value)
	if o.Status == "optimal" && in.Status == "optimal" && off || o.Status == "infeasible" && in.Status != "infeasible" {
		return fmt.Errorf("%s at %v", o.Status, o.Objective)
	}
	return nil
}

// A placing is what one entrant made of one instance.
type placing struct {
	outcome
	fault error
	done  bool
}

// contest returns the suite in which the entrants solve the chosen models of a folder,
// -jobs at a time. It ignores -seeds.
func contest(folder string, chosen func(dataset.Instance) bool, entrants ...entrant) func(context.Context, *session) error {
	return func(ctx context.Context, s *session) error {
		instances, err := s.instances(folder)
		if err != nil {
			return err
		}
		if _, err := s.build(ctx, "solve"); err != nil {
			return err
		}
		instances = slices.DeleteFunc(instances, func(in dataset.Instance) bool { return !chosen(in) })
		entrants := slices.DeleteFunc(slices.Clone(entrants), s.absent)
		headings := []string{"instance", "known"}
		for _, e := range entrants {
			headings = append(headings, e.name, "objective", "bound", "seconds")
		}
		s.header(append(headings, "check")...)

		var mutex sync.Mutex
		n, printed := len(entrants), 0
		placings, tallies := make([]placing, n*len(instances)), make([]tally, n)
		err = parallel.Each(ctx, s.jobs, len(placings), func(ctx context.Context, _, k int) error {
			o, fault, err := entrants[k%n].solve(ctx, s, instances[k/n])
			mutex.Lock()
			defer mutex.Unlock()
			placings[k] = placing{o, fault, err == nil}
			for ; printed < len(instances) && !slices.ContainsFunc(placings[n*printed:][:n], func(p placing) bool { return !p.done }); printed++ {
				s.standing(instances[printed], entrants, placings[n*printed:], tallies)
			}
			return err
		})
		for k, e := range entrants {
			tallies[k].note(s, e.name)
		}
		for k, e := range entrants[1:] {
			s.noteTimes(e.name, tallies[0].times, tallies[k+1].times, time.Second)
		}
		if err == nil && s.only == nil && len(instances) >= leastToHalve {
			s.noteHalves(entrants, placings)
		}
		return err
	}
}

// leastToHalve is the number of models from which a suite also reports its halves.
const leastToHalve = 60

// noteHalves sums up every other model, so that defaults can be tuned on one half
// and judged on the other.
func (s *session) noteHalves(entrants []entrant, placings []placing) {
	for half, name := range []string{"Rows 1, 3, 5, …", "Rows 2, 4, 6, …"} {
		var parts []string
		for k, e := range entrants {
			var t tally
			for at := half*len(entrants) + k; at < len(placings); at += 2 * len(entrants) {
				t.add(placings[at].outcome, placings[at].fault == nil, s.limit)
			}
			parts = append(parts, fmt.Sprintf("%s %d of %d solved, %d with a solution, mean %.2f s",
				e.name, t.solved, len(t.times), t.feasible, shiftedMean(t.times, time.Second).Seconds()))
		}
		s.note("%s: %s.", name, strings.Join(parts, "; "))
	}
}

// absent reports whether an entrant is a peer that does not run.
func (s *session) absent(e entrant) bool {
	if e.program == "" || s.noPeer {
		return e.program != ""
	}
	_, err := exec.LookPath(e.program)
	if err != nil {
		s.note("%s is not installed.", e.program)
	}
	return err != nil
}

// standing prints an instance's row. A peer's wrong answer counts as none.
func (s *session) standing(in dataset.Instance, entrants []entrant, placings []placing, tallies []tally) {
	cells := []any{in.Name(), in.Value}
	for k, e := range entrants {
		p := placings[k]
		if tallies[k].add(p.outcome, p.fault == nil, s.limit); p.fault != nil && e.program != "" {
			s.note("%s contradicts the known value of %s: %v.", e.name, in.Name(), p.fault)
		}
		cells = append(cells, p.Status, p.Objective, p.Bound, p.elapsed)
	}
	s.row(append(cells, s.check(in.Name(), placings[0].fault))...)
}
