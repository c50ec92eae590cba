// Bench runs a named suite of public instances, verifies every answer, runs the
// peer solver beside it and prints a Markdown table.
//
//	GOMORY_DATA=/path/to/data go run ./examples/bench [flags] SUITE...
//
// With no suite it lists them. It exits with 1 if any answer is wrong.
//
// Each suite has a file of its own, whose init calls register. A suite picks its
// instances with session.instances, solves each in this process or with
// session.example, and reports through session.header, row, note and check.
package main

import (
	"cmp"
	"context"
	"errors"
	"flag"
	"fmt"
	"io"
	"maps"
	"os"
	"os/signal"
	"regexp"
	"slices"
	"time"

	"github.com/gomory/gomory/internal/picture"
)

// A suite is one table of measurements.
type suite struct {
	name  string
	about string        // one line for the list
	limit time.Duration // per run, unless -time is given
	run   func(ctx context.Context, s *session) error
}

var suites = map[string]suite{}

func register(s suite) { suites[s.name] = s }

func main() {
	ctx, stop := signal.NotifyContext(context.Background(), os.Interrupt)
	err := run(ctx, os.Args[1:], os.Stdout)
	stop()
	if err != nil {
		fmt.Fprintln(os.Stderr, "bench:", err)
		os.Exit(1)
	}
}

func run(ctx context.Context, args []string, out io.Writer) error {
	base := session{out: out}
	flags := flag.NewFlagSet("bench", flag.ExitOnError)
	flags.DurationVar(&base.limit, "time", 0, "time limit of each run (default: the suite's)")
	flags.IntVar(&base.workers, "workers", 1, "workers of each run")
	flags.IntVar(&base.jobs, "jobs", 1, "runs at a time in the suites of MIPs, which should each have a core")
	flags.Uint64Var(&base.seeds, "seeds", 1, "run each instance with this many seeds, from 0")
	flags.BoolVar(&base.noPeer, "nopeer", false, "do not run the peer")
	flags.StringVar(&base.tables, "tables", "", "also write each suite's output to SUITE.md in this `folder`")
	flags.StringVar(&base.records, "records", "", "keep the network designs that beat the published ones in this `folder`")
	flags.Func("plot", "save the chart of a MIPLIB or -cbc suite in this `file` (.svg or .png)", func(path string) error {
		base.plot = path
		return picture.CheckPath(path)
	})
	flags.Func("only", "run only the instances whose name or file matches this `regexp`", func(text string) (err error) {
		base.only, err = regexp.Compile(text)
		return err
	})
	var chosen []suite
	for _ = flags.Parse(args); flags.NArg() > 0; _ = flags.Parse(flags.Args()[1:]) {
		s, ok := suites[flags.Arg(0)]
		if !ok {
			return fmt.Errorf("there is no suite %q; run without one for the list", flags.Arg(0))
		}
		chosen = append(chosen, s)
	}
	if base.workers < 1 || base.jobs < 1 || base.seeds < 1 || base.limit < 0 {
		return errors.New("-workers, -jobs, -seeds and -time must be positive")
	}
	if len(chosen) == 0 {
		for _, name := range slices.Sorted(maps.Keys(suites)) {
			fmt.Fprintf(out, "%-20s %s\n", name, suites[name].about)
		}
		return nil
	}
	for _, folder := range []string{base.tables, base.records} {
		if err := os.MkdirAll(cmp.Or(folder, "."), 0o777); err != nil {
			return err
		}
	}
	var err error
	if base.scratch, err = os.MkdirTemp("", "gomory-bench-"); err != nil {
		return err
	}
	defer os.RemoveAll(base.scratch)
	for _, s := range chosen {
		err = errors.Join(err, base.runSuite(ctx, s))
	}
	return err
}
