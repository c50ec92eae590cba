// Tnd designs a transport network in which all flow for one destination leaves
// each node by one arc.
//
//	go run ./examples/tnd [flags] [FILE]
//
// The flags are described by -h, and the files in docs/network.md.
package main

import (
	"context"
	_ "embed"
	"flag"
	"fmt"
	"io"
	"math"
	"strings"

	"github.com/gomory/gomory/examples/internal/cli"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp/external"
	"github.com/gomory/gomory/lp/mps"
	"github.com/gomory/gomory/network"
)

//go:embed sample.csv
var sample string

func main() { program().Main() }

func program() cli.Program {
	var s settings
	return cli.Program{
		Name: "tnd",
		About: "Designs a capacitated network whose paths to each destination form an in-tree.\n" +
			"FILE is in the dow format, or CSV: a table of arcs and one of demands.",
		Flags: s.declare,
		Solve: s.solve,
	}
}

type settings struct {
	method, solver       string
	demands, draw, model string
	options              network.Options
}

func (s *settings) declare(flags *flag.FlagSet) {
	cli.MethodVar(flags, &s.method, "Katayama's capacity scaling")
	cli.SolverVar(flags, &s.solver, "the solver of the integer programs")
	cli.PictureVar(flags, &s.draw, "draw", "draw the design with its loads")
	flags.StringVar(&s.demands, "demands", "", "read the demands from this CSV `file`, and only the arcs from FILE")
	cli.OutputVar(flags, &s.model, "write-mps", "write the arc-flow model to this `file`, and solve nothing")
	cli.NumberVar(flags, "gap", "relative `gap` at which a design is optimal (default 0)", 0, func(x float64) { s.options.Gap = x })
	paper := &s.options.Paper
	flags.Float64Var(&paper.Alpha, "alpha", 0, "with -method paper: the `step` α of capacity scaling (default 0.25)")
	flags.IntVar(&paper.Gamma, "gamma", 0, "with -method paper: stop scaling at this `number` γ of fractional arcs (default 200)")
	flags.IntVar(&paper.Radius, "radius", 0, "with -method paper: close at most this `number` M of arcs at a time (default 20)")
	flags.Float64Var(&paper.Beta, "beta", 0, "with -method paper: divide M by this `factor` β when a MIP runs out of time (default 2)")
	cli.DurationVar(flags, &paper.MIPTimeLimit, "mip-time", "with -method paper: the time `limit` of each MIP (default 100s, or a fifth of -time)")
}

func (s *settings) solve(ctx context.Context, job cli.Job) (cli.Answer, error) {
	options, err := s.solveOptions(ctx, job)
	if err != nil {
		return cli.Answer{}, err
	}
	in, err := s.read(job)
	if err != nil {
		return cli.Answer{}, err
	}
	job.Logf("%d nodes, %d arcs, %d commodities", len(in.Nodes), len(in.Arcs), len(in.Commodities))
	if s.model != "" {
		return writeModel(in, s.model)
	}
	result, err := network.Solve(ctx, in, options)
	if err != nil {
		return cli.Answer{}, err
	}
	answer := describe(in, result)
	if s.draw != "" {
		answer.Save = func() error {
			if result.Solution == nil {
				return drawNothing(result).Save(s.draw)
			}
			return draw(in, result.Solution).Save(s.draw)
		}
	}
	return answer, nil
}

func (s *settings) solveOptions(ctx context.Context, job cli.Job) (network.Options, error) {
	options := s.options
	if s.method == "paper" {
		options.Method = network.Paper
	} else if options.Paper != (network.PaperOptions{}) {
		return options, cli.BadFlags("-alpha, -gamma, -radius, -beta and -mip-time need -method paper")
	}
	if s.model != "" && s.draw != "" {
		return options, cli.BadFlags("-write-mps solves nothing, so there is no design for -draw")
	}
	// The empty instance shows whether the options are in range.
	if _, err := network.Solve(ctx, &network.Instance{}, options); err != nil {
		return options, cli.BadFlags("%v", err)
	}
	switch s.solver {
	case "cbc":
		options.Solver = external.CBC{}
	case "highs":
		options.Solver = external.HiGHS{}
	}
	options.Workers, options.Seed, options.Progress = job.Workers, job.Seed, job.Progress
	return options, nil
}

func (s *settings) read(job cli.Job) (*network.Instance, error) {
	options := network.ReadOptions{Warn: job.Warn}
	switch {
	case job.Input == nil && s.demands != "":
		return nil, cli.BadFlags("-demands needs a FILE with the arcs")
	case job.Input == nil:
		return network.Read(strings.NewReader(sample))
	case s.demands == "":
		return options.Read(job.Input)
	}
	return textio.ReadFile("network", s.demands, func(demands io.Reader) (*network.Instance, error) {
		return options.ReadTables(job.Input, demands)
	})
}

func writeModel(in *network.Instance, path string) (cli.Answer, error) {
	f, err := network.NewArcFlow(in)
	if err != nil {
		return cli.Answer{}, err
	}
	text := func(w io.Writer) {
		fmt.Fprintf(w, "wrote %d rows and %d columns to %s\n", len(f.Model.Rows), len(f.Model.Columns), path)
	}
	return cli.Answer{Bound: math.NaN(), Fields: []cli.Field{{Name: "paths"}}, Text: text}, mps.WriteFile(path, f.Model)
}
