// Solve solves a linear or mixed-integer program from an MPS or LP file.
//
//	go run ./examples/solve [flags] [FILE]
//
// The flags are described by -h and in docs/programs.md.
package main

import (
	"context"
	_ "embed"
	"errors"
	"fmt"
	"math"
	"slices"
	"strings"

	"github.com/gomory/gomory/examples/internal/cli"
	"github.com/gomory/gomory/internal/parallel"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/lpfile"
	"github.com/gomory/gomory/lp/mip"
	"github.com/gomory/gomory/lp/mip/strategy"
	"github.com/gomory/gomory/lp/mps"
	"github.com/gomory/gomory/lp/solfile"
)

//go:embed sample.lp
var sample string

func main() { program().Main() }

func program() cli.Program {
	var s settings
	return cli.Program{
		Name:  "solve",
		About: "Solves a linear or mixed-integer program in the MPS or LP format.",
		Flags: s.declare,
		Solve: s.solve,
	}
}

func (s *settings) solve(ctx context.Context, job cli.Job) (cli.Answer, error) {
	if err := s.check(); err != nil {
		return cli.Answer{}, err
	}
	model, err := read(job)
	if err != nil {
		return cli.Answer{}, err
	}
	job.Logf("%s", describe(model))
	if s.relax {
		relax(model)
	}
	if err := s.blocks.read(job, model); err != nil {
		return cli.Answer{}, err
	}
	if s.startFrom != "" {
		if s.options.Start, err = readStart(job, s.startFrom, model); err != nil {
			return cli.Answer{}, err
		}
	}
	answer, err := s.run(ctx, job, model)
	if err != nil {
		return cli.Answer{}, err
	}
	answer.Fields = append(answer.Fields, cli.Field{Name: "decomposition", Value: s.blocks.used()})
	answer.Save = func() error { return errors.Join(s.writeSolution(job, model), s.blocks.save(ctx, job, model)) }
	return explain(ctx, job, model, answer, s.explain), nil
}

// readStart takes the columns that the file leaves out as 0. If that is no
// solution, it leaves them to the solver.
func readStart(job cli.Job, path string, model *lp.Model) ([]float64, error) {
	partial, err := solfile.ReadOptions{Partial: true, Warn: job.Warn}.ReadFile(path, model)
	if err != nil {
		return nil, err
	}
	if isLinear(model) {
		job.Logf("the start is not used: the simplex method needs a basis")
		return nil, nil
	}
	whole := slices.Clone(partial)
	for j, x := range whole {
		if math.IsNaN(x) {
			whole[j] = 0
		}
	}
	if err := model.Verify(whole, mip.Tolerance); err != nil {
		job.Warn(fmt.Errorf("%s is no solution as it stands, so the search tries to complete it: %w", path, err))
		return partial, nil
	}
	return whole, nil
}

func (s *settings) writeSolution(job cli.Job, model *lp.Model) error {
	switch {
	case s.writeTo == "":
		return nil
	case s.values == nil:
		job.Warn(fmt.Errorf("there is no solution, so %s is not written", s.writeTo))
		return nil
	}
	return solfile.WriteFile(s.writeTo, model, s.values)
}

// run does with the model what the flags ask.
func (s *settings) run(ctx context.Context, job cli.Job, model *lp.Model) (cli.Answer, error) {
	options := s.options
	options.Workers, options.Seed, options.Progress = job.Workers, job.Seed, job.Progress
	switch {
	case s.splitTo != "":
		return s.writePieces(ctx, model)
	case s.mergeFrom != "":
		result, pieces, err := strategy.Merge(s.mergeFrom, model, options)
		s.values = result.Values
		return mergedAnswer(model, result, pieces), err
	case s.solver == cli.OwnSolver && isLinear(model):
		if s.blocks.demanded() {
			job.Logf("no decomposition: the simplex method solves an LP whole")
		}
		result, err := lp.Solve(ctx, model, lp.Options{Cutoff: options.Cutoff, NoPresolve: options.NoPresolve, Workers: parallel.Workers(job.Workers), Progress: job.Progress})
		s.values = result.Values
		return lpAnswer(model, result, s.duals), err
	case s.duals:
		return cli.Answer{}, cli.BadFlags("-duals needs -relax for a model with integer columns, and no other -solver")
	}
	solver, err := s.mipSolver(job, model, &options)
	if err != nil {
		return cli.Answer{}, err
	}
	result, err := solver.Solve(ctx, model, options)
	s.values = result.Values
	return mipAnswer(model, result), err
}

// read tells the two formats apart by their first word.
func read(job cli.Job) (*lp.Model, error) {
	input := job.Input
	if input == nil {
		input = strings.NewReader(sample)
	}
	scanner, err := textio.NewScanner("solve", input)
	if err != nil {
		return nil, err
	}
	ahead := *scanner
	word, err := ahead.Field("the model")
	if err != nil {
		return nil, err
	}
	for _, start := range []string{`\`, "/*", "min", "max"} {
		if strings.HasPrefix(strings.ToLower(word), start) {
			return lpfile.ReadOptions{Warn: job.Warn}.Read(scanner.Reader())
		}
	}
	return mps.ReadOptions{Warn: job.Warn}.Read(scanner.Reader())
}

func isLinear(model *lp.Model) bool {
	discrete := func(column lp.Column) bool { return column.Integer || column.SemiContinuous }
	return len(model.Sets)+len(model.Indicators) == 0 && !slices.ContainsFunc(model.Columns, discrete)
}

// relax turns model into its linear relaxation.
func relax(model *lp.Model) {
	model.Sets, model.Indicators = nil, nil
	for j := range model.Columns {
		column := &model.Columns[j]
		if column.SemiContinuous {
			column.Lower, column.Upper = min(column.Lower, 0), max(column.Upper, 0)
		}
		column.Integer, column.SemiContinuous = false, false
	}
}
