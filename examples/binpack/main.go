// Binpack packs items into as few bins as possible, or cuts lengths from as few
// bars, and proves it.
//
//	go run ./examples/binpack [flags] [FILE]
package main

import (
	"context"
	"flag"
	"io"
	"strconv"

	"github.com/gomory/gomory/binpack"
	"github.com/gomory/gomory/examples/internal/cli"
)

const about = `Packs items into as few bins as possible. FILE is one of:
  BPP         the number of items, the capacity, and each size
  CSP         the number of sizes, the capacity, and lines of size and demand
  OR-Library  several named instances; see -instance
  CSV         the columns size, and perhaps demand and name; see -capacity`

type settings struct {
	method, capacity, instance, draw string
}

func main() { program().Main() }

func program() cli.Program {
	var s settings
	return cli.Program{Name: "binpack", About: about, Flags: s.declare, Solve: s.solve}
}

func (s *settings) declare(flags *flag.FlagSet) {
	cli.MethodVar(flags, &s.method, "Miyamoto's column generation")
	flags.Func("capacity", "the `size` of a bin, in place of the file's", func(text string) error {
		if x, err := strconv.ParseFloat(text, 64); err != nil || !(x > 0 && x <= binpack.MaxCapacity) {
			return cli.BadFlags("it must be a positive number, at most 1e18")
		}
		s.capacity = text
		return nil
	})
	flags.StringVar(&s.instance, "instance", "", "the `name`, or number from 1, of the instance in a file of several (default the first)")
	cli.PictureVar(flags, &s.draw, "draw", "draw the bins")
}

func (s *settings) solve(ctx context.Context, job cli.Job) (cli.Answer, error) {
	instance, err := s.load(job)
	if err != nil {
		return cli.Answer{}, err
	}
	job.Logf("%d items, bins of %s", copies(instance), instance.FormatSize(instance.Capacity))
	options := binpack.Options{Workers: job.Workers, Seed: job.Seed, Progress: job.Progress}
	if s.method == "paper" {
		options.Method = binpack.Paper
	}
	result, err := binpack.Solve(ctx, instance, options)
	if err != nil {
		return cli.Answer{}, err
	}
	answer := cli.Answer{
		Status: result.Status, Objective: result.Objective, Bound: result.Bound,
		Fields: fields(instance, result.Packing),
		Text:   func(w io.Writer) { describe(w, instance, result.Packing) },
	}
	if s.draw != "" {
		answer.Save = func() error { return draw(instance, result.Packing).Save(s.draw) }
	}
	return answer, nil
}

func (s *settings) load(job cli.Job) (*binpack.Instance, error) {
	if job.Input == nil {
		job.Input = sample()
	}
	instances, err := binpack.ReadOptions{Capacity: s.capacity, Warn: job.Warn}.ReadAll(job.Input)
	if err != nil {
		return nil, err
	}
	if s.instance == "" {
		if len(instances) > 1 {
			job.Logf("solving %s, the first of %d instances; -instance picks another", cli.Name(instances[0].Name), len(instances))
		}
		return instances[0], nil
	}
	for k, instance := range instances {
		if s.instance == instance.Name || s.instance == strconv.Itoa(k+1) {
			return instance, nil
		}
	}
	return nil, cli.BadFlags("-instance %s is none of the file's %d", s.instance, len(instances))
}
