// Setpart solves a set partitioning, covering or packing problem.
//
//	go run ./examples/setpart [flags] [FILE]
//
// It reads MPS and the OR-Library's spp, rail and scp files. With no file it
// solves a generated crew schedule. See docs/setpart.md.
package main

import (
	"context"
	"flag"
	"fmt"
	"io"
	"strings"

	"github.com/gomory/gomory/examples/internal/cli"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/setpart"
)

func main() { program().Main() }

// settings are the program's own flags.
type settings struct {
	method, format string
	cover          bool
}

func program() cli.Program {
	var s settings
	return cli.Program{
		Name: "setpart",
		About: "Chooses the cheapest columns that cover each row exactly, at least or at most once.\n" +
			"FILE is an MPS file of that form, which may have side rows such as base limits and budgets,\n" +
			"or an OR-Library spp, rail (with -cover) or scp file.",
		Flags: func(flags *flag.FlagSet) {
			cli.MethodVar(flags, &s.method, "Umetani's 2-flip search")
			cli.ChoiceVar(flags, &s.format, "format", "the file's `layout`, if its content leaves that open", "auto", "mps", "spp", "rail", "scp")
			flags.BoolVar(&s.cover, "cover", false, "let rows be covered more than once, as the rail files mean")
		},
		Solve: s.solve,
	}
}

func (s *settings) solve(ctx context.Context, job cli.Job) (cli.Answer, error) {
	in, err := s.read(job)
	if err != nil {
		return cli.Answer{}, err
	}
	job.Logf("%d rows, %d columns, %d nonzeros", in.NumRows(), in.NumColumns(), in.NumNonzeros())

	options := setpart.Options{Workers: job.Workers, Seed: job.Seed, Progress: job.Progress}
	if s.method == "paper" {
		options.Method = setpart.Paper
	}
	if job.Input == nil && options.Method == setpart.Paper {
		options.WorkLimit = 200_000_000 // it has no proof to end with
	}
	result, err := setpart.Solve(ctx, in, options)
	if err != nil {
		return cli.Answer{}, err
	}
	if !result.Status.HasSolution() && in.NumRows() > 0 && in.Kind(0) == setpart.Partition && in.RowName(0) == "" {
		job.Logf("each row had to be covered exactly once; if at least once will do, as in a rail file, pass -cover")
	}
	return answer(in, result, options.Method), nil
}

func (s *settings) read(job cli.Job) (*setpart.Instance, error) {
	if job.Input == nil {
		return setpart.Generate(setpart.GenerateOptions{Rows: 48, Columns: 500, Length: 5, Cover: s.cover || s.format == "rail", Seed: 1})
	}
	formats := map[string]setpart.Format{"mps": setpart.MPS, "spp": setpart.ByColumn, "rail": setpart.ByColumn, "scp": setpart.ByRow}
	return setpart.ReadOptions{Format: formats[s.format], Cover: s.cover || s.format == "rail", Warn: job.Warn}.Read(job.Input)
}

type continuousValue struct {
	Column int     `json:"column"`
	Value  float64 `json:"value"`
}

func answer(in *setpart.Instance, result setpart.Result, method setpart.Method) cli.Answer {
	fields := []cli.Field{{Name: "columns", Value: append([]int{}, result.Columns...)}}
	if !result.Status.HasSolution() {
		fields[0].Value = nil
		fields = append(fields, cli.Field{Name: "violated_rows", Value: append([]int{}, result.Violated...)})
	}
	if len(result.Continuous) > 0 {
		values := make([]continuousValue, len(result.Continuous))
		for k, e := range result.Continuous {
			values[k] = continuousValue{Column: e.Index, Value: e.Value}
		}
		fields = append(fields, cli.Field{Name: "continuous", Value: values})
	}
	if method == setpart.Paper {
		fields = append(fields, cli.Field{Name: "list_share", Value: result.ListShare})
	}
	text := func(w io.Writer) {
		if method == setpart.Paper {
			fmt.Fprintf(w, "neighbour lists built: %.2f%%\n", 100*result.ListShare)
		}
		switch {
		case result.Status.HasSolution():
			printColumns(w, in, result.Columns)
			for _, e := range result.Continuous {
				fmt.Fprintf(w, "%8d  continuous, at %s\n", e.Index, cli.Number(e.Value))
			}
		case result.Status == lp.Infeasible && len(result.Violated) > 0 && in.Kind(result.Violated[0]) == setpart.Side:
			fmt.Fprintln(w, "rows that cannot be met:", rowList(in, result.Violated))
		case len(result.Violated) == 0:
		case result.Status == lp.Infeasible:
			fmt.Fprintln(w, "rows that nothing can cover:", rowList(in, result.Violated))
		default:
			fmt.Fprintln(w, "rows still violated:", rowList(in, result.Violated))
		}
	}
	return cli.Answer{Status: result.Status, Objective: result.Objective, Bound: result.Bound, Fields: fields, Text: text}
}

func printColumns(w io.Writer, in *setpart.Instance, columns []int) {
	fmt.Fprintf(w, "columns chosen: %d (columns and rows count from 0)\n", len(columns))
	for _, j := range columns {
		cost, rows := in.Column(j)
		fmt.Fprintf(w, "%8d  cost %-10s rows %s\n", j, cli.Number(cost), rowList(in, rows))
	}
}

// rowList gives each row's name if it has one, and otherwise its index.
func rowList(in *setpart.Instance, rows []int) string {
	words := make([]string, len(rows))
	for k, i := range rows {
		if words[k] = cli.Name(in.RowName(i)); words[k] == "" {
			words[k] = fmt.Sprint(i)
		}
	}
	return strings.Join(words, " ")
}
