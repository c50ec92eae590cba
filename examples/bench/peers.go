package main

import (
	"bytes"
	"compress/gzip"
	"context"
	"errors"
	"fmt"
	"io"
	"math"
	"os"
	"os/exec"
	"path/filepath"
	"regexp"
	"strconv"
	"strings"
)

var (
	clpOptimum   = regexp.MustCompile(`Optimal objective\s+(\S+)`)
	cbcObjective = regexp.MustCompile(`Objective value:\s+(\S+)`)
	cbcIncumbent = regexp.MustCompile(`(?:Integer solution of|Solution found of) (\S+)`)
	cbcBound     = regexp.MustCompile(`(?:Lower|Upper) bound:\s+(\S+)`)
	cbcNodes     = regexp.MustCompile(`Enumerated nodes:\s+(\d+)`)
	primalBound  = regexp.MustCompile(`(?m)^ *Primal [Bb]ound[ :]+(\S+)`)
	dualBound    = regexp.MustCompile(`(?m)^ *Dual [Bb]ound[ :]+(\S+)`)
	provedStatus = regexp.MustCompile(`Status +Optimal|SCIP Status.*\[(optimal solution found|gap limit reached)`)
	emptyStatus  = regexp.MustCompile(`Status +Infeasible|SCIP Status.*\[infeasible`)
)

// skipped is a peer's outcome under -nopeer.
func skipped() outcome { return outcome{Status: "-", Objective: math.NaN(), Bound: math.NaN()} }

// clp runs "clp FILE dualsimplex".
func (s *session) clp(ctx context.Context, path string) (outcome, error) {
	if s.noPeer {
		return skipped(), nil
	}
	p, err := s.execute(ctx, "clp", path, "dualsimplex")
	o := outcome{process: p, Status: "unknown", Objective: find(clpOptimum, p.stdout), Bound: math.NaN()}
	if !math.IsNaN(o.Objective) {
		o.Status = "optimal"
	} else if bytes.Contains(p.stdout, []byte("PrimalInfeasible")) {
		o.Status = "infeasible"
	}
	return o, err
}

func (s *session) seconds() string { return strconv.FormatFloat(s.limit.Seconds(), 'f', -1, 64) }

// highs runs HiGHS on one thread. Its default gap is 1e-4.
func (s *session) highs(ctx context.Context, path string) (outcome, error) {
	path, remove, err := s.unpack(path)
	if err != nil {
		return outcome{}, err
	}
	defer remove()
	p, err := s.executeHighs(ctx, path, "")
	return reportedOutcome(p), err
}

// executeHighs takes further lines for its file of options. Its log would go to the working folder.
func (s *session) executeHighs(ctx context.Context, path, options string) (process, error) {
	file, err := os.CreateTemp(s.scratch, "*.options")
	if err != nil {
		return process{}, err
	}
	_, err = fmt.Fprintf(file, "log_file = %s.log\n%s\n", file.Name(), options)
	if err := errors.Join(err, file.Close()); err != nil {
		return process{}, err
	}
	return s.execute(ctx, "highs", "--time_limit", s.seconds(), "--threads", "1", "--options_file", file.Name(), path)
}

// unpack returns a plain copy of a gzipped file, which not every build of HiGHS can read.
func (s *session) unpack(path string) (plain string, remove func(), err error) {
	name, packed := strings.CutSuffix(filepath.Base(path), ".gz")
	if !packed {
		return path, func() {}, nil
	}
	data, err := os.ReadFile(path)
	if err != nil {
		return "", nil, err
	}
	reader, err := gzip.NewReader(bytes.NewReader(data))
	if err != nil {
		return "", nil, err
	}
	file, err := os.CreateTemp(s.scratch, "*-"+name)
	if err != nil {
		return "", nil, err
	}
	_, err = io.Copy(file, reader)
	return file.Name(), func() { _ = os.Remove(file.Name()) }, errors.Join(err, file.Close())
}

// scipShell runs SCIP or GCG, which share their commands, to a gap of 1e-4.
func (s *session) scipShell(ctx context.Context, program, path string) (outcome, error) {
	p, err := s.execute(ctx, program, "-c", "set limits time "+s.seconds(), "-c", "set limits gap 1e-4", "-c", "read "+path, "-c", "optimize", "-c", "quit")
	return reportedOutcome(p), err
}

// reportedOutcome reads the closing report of HiGHS, SCIP or GCG.
func reportedOutcome(p process) outcome {
	finite := func(x float64) float64 {
		if math.Abs(x) >= 1e20 {
			return math.NaN()
		}
		return x
	}
	o := outcome{process: p, Status: "unknown", Objective: finite(find(primalBound, p.stdout)), Bound: finite(find(dualBound, p.stdout))}
	switch {
	case provedStatus.Match(p.stdout):
		o.Status = "optimal"
	case emptyStatus.Match(p.stdout):
		o.Status = "infeasible"
	case !math.IsNaN(o.Objective):
		o.Status = "feasible"
	}
	return o
}

// cbc runs cbc on an MPS file with the session's limit and workers, to a gap of 1e-4.
func (s *session) cbc(ctx context.Context, path string) (outcome, error) {
	if s.noPeer {
		return skipped(), nil
	}
	args := []string{path, "timeMode", "elapsed", "seconds", s.seconds(), "ratioGap", "1e-4"}
	if s.workers > 1 {
		args = append(args, "threads", strconv.Itoa(s.workers))
	}
	command := append(append([]string{"cbc"}, args...), "solve")
	if _, err := exec.LookPath("stdbuf"); err == nil { // so that a run which is killed leaves its log
		command = append([]string{"stdbuf", "-oL"}, command...)
	}
	p, err := s.execute(ctx, command[0], command[1:]...)
	return cbcOutcome(p), err
}

// cbcOutcome reads cbc's summary or, if it was killed before that, the best
// solution in its log. All the suites minimise.
func cbcOutcome(p process) outcome {
	o := outcome{process: p, Status: "unknown", Objective: find(cbcObjective, p.stdout), Bound: find(cbcBound, p.stdout)}
	if math.IsNaN(o.Objective) {
		for line := range bytes.Lines(p.stdout) {
			if cost := find(cbcIncumbent, line); cost < o.Objective || math.IsNaN(o.Objective) {
				o.Objective = cost
			}
		}
	}
	if bytes.Contains(p.stdout, []byte("Result - Optimal solution found")) {
		o.Status = "optimal"
	} else if !math.IsNaN(o.Objective) {
		o.Status = "feasible"
	}
	return o
}
