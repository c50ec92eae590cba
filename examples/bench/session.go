package main

import (
	"bytes"
	"cmp"
	"context"
	"fmt"
	"io"
	"math"
	"os"
	"path/filepath"
	"regexp"
	"runtime"
	"slices"
	"strconv"
	"strings"
	"time"

	"github.com/gomory/gomory/internal/dataset"
)

// A session is one run of one suite.
type session struct {
	limit   time.Duration // of each run
	workers int
	jobs    int    // runs at a time, where a suite can
	seeds   uint64 // for seed := range s.seeds
	noPeer  bool
	only    *regexp.Regexp
	plot    string // where to save the chart, if the suite has one
	tables  string // the folder that gets a copy of each suite's output, if any
	records string // the folder that keeps designs better than the published ones, if any
	scratch string // a folder that is removed at the end

	out    io.Writer
	notes  []string
	faults []string
}

// runSuite works on a copy of the session that the flags describe.
func (s *session) runSuite(ctx context.Context, chosen suite) error {
	own := *s
	own.limit = cmp.Or(s.limit, chosen.limit, time.Minute)
	var copied bytes.Buffer
	own.out = io.MultiWriter(s.out, &copied)
	fmt.Fprintf(own.out, "## %s\n\nLimit %v, workers %d, seeds %d; %s, %s/%s, %d cores.\n",
		chosen.name, own.limit, s.workers, s.seeds, runtime.Version(), runtime.GOOS, runtime.GOARCH, runtime.NumCPU())
	err := chosen.run(ctx, &own)
	fmt.Fprintln(own.out)
	for _, line := range slices.Concat(own.notes, own.faults) {
		fmt.Fprintln(own.out, "-", line)
	}
	fmt.Fprintln(s.out)
	if s.tables != "" && err == nil && ctx.Err() == nil {
		err = os.WriteFile(filepath.Join(s.tables, chosen.name+".md"), copied.Bytes(), 0o666)
	}
	if err == nil && len(own.faults) > 0 {
		err = fmt.Errorf("%s: %d wrong answers", chosen.name, len(own.faults))
	}
	return cmp.Or(ctx.Err(), err)
}

// instances returns those of the folder's known.tsv that -only selects.
func (s *session) instances(folder string) ([]dataset.Instance, error) {
	all, err := dataset.Known(folder)
	if err != nil {
		return nil, err
	}
	all = slices.DeleteFunc(all, func(in dataset.Instance) bool { return !s.selects(in.Name()) && !s.selects(in.File) })
	if len(all) == 0 {
		return nil, fmt.Errorf("no instance of %s is selected", folder)
	}
	return all, nil
}

// selects reports whether -only lets an instance with this name run.
func (s *session) selects(name string) bool { return s.only == nil || s.only.MatchString(name) }

// header starts a table.
func (s *session) header(headings ...string) {
	fmt.Fprintf(s.out, "\n| %s |\n|---|%s\n", strings.Join(headings, " | "), strings.Repeat("--:|", len(headings)-1))
}

// row prints a row at once. A float64 has ten digits, or is a dash if it is not
// finite, and a time.Duration is in seconds.
func (s *session) row(cells ...any) {
	for _, cell := range cells {
		switch value := cell.(type) {
		case float64:
			if cell = "-"; !math.IsNaN(value) && !math.IsInf(value, 0) {
				cell = strconv.FormatFloat(value, 'g', 10, 64)
			}
		case time.Duration:
			cell = fmt.Sprintf("%.3f", value.Seconds())
		}
		fmt.Fprintf(s.out, "| %v ", cell)
	}
	fmt.Fprintln(s.out, "|")
}

// note adds a line to the summary under the table.
func (s *session) note(format string, args ...any) {
	s.notes = append(s.notes, fmt.Sprintf(format, args...))
}

// check returns "ok" for a row if err is nil. Otherwise it records a wrong
// answer, which the summary lists and which fails the command.
func (s *session) check(instance string, err error) string {
	if err == nil {
		return "ok"
	}
	s.faults = append(s.faults, fmt.Sprintf("**WRONG** %s: %v", instance, err))
	return "**WRONG**"
}

// shiftedMean returns the geometric mean of the times, each shifted by shift.
func shiftedMean(times []time.Duration, shift time.Duration) time.Duration {
	if len(times) == 0 {
		return 0
	}
	sum := 0.0
	for _, t := range times {
		sum += math.Log(float64(t + shift))
	}
	return time.Duration(math.Exp(sum/float64(len(times)))) - shift
}

// percent formats a share, or a dash if it is not finite.
func percent(share float64) string {
	if math.IsNaN(share) || math.IsInf(share, 0) {
		return "-"
	}
	return fmt.Sprintf("%.2f%%", 100*share)
}
