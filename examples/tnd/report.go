package main

import (
	"fmt"
	"io"
	"maps"
	"math"
	"slices"
	"strings"
	"text/tabwriter"

	"github.com/gomory/gomory/examples/internal/cli"
	"github.com/gomory/gomory/network"
)

func describe(in *network.Instance, result network.Result) cli.Answer {
	answer := cli.Answer{Status: result.Status, Objective: result.Objective, Bound: result.Bound}
	if s := result.Solution; s != nil {
		answer.Fields = []cli.Field{{Name: "paths", Value: s.Paths}, {Name: "open", Value: append([]int{}, s.Open...)}, {Name: "loads", Value: s.Loads}}
		answer.Text = func(w io.Writer) { printSolution(w, in, s) }
		return answer
	}
	answer.Fields = []cli.Field{{Name: "paths"}}
	if result.Reason != "" {
		answer.Fields = append(answer.Fields, cli.Field{Name: "reason", Value: result.Reason})
		answer.Text = func(w io.Writer) { fmt.Fprintln(w, cli.Name(result.Reason)) }
	}
	if result.Unroutable != nil {
		answer.Fields = append(answer.Fields, cli.Field{Name: "unroutable", Value: result.Unroutable})
	}
	return answer
}

func printSolution(w io.Writer, in *network.Instance, s *network.Solution) {
	fmt.Fprintf(w, "%d of %d arcs are open; fixed cost %s, flow cost %s\n\n", len(s.Open), len(in.Arcs), cli.Number(s.FixedCost), cli.Number(s.FlowCost))
	table := tabwriter.NewWriter(w, 0, 0, 2, ' ', 0)
	fmt.Fprintln(table, "arc\tfrom\tto\tload\tcapacity\tcarries flow for")
	names := make([]string, len(in.Nodes))
	for v, name := range in.Nodes {
		names[v] = cli.Name(name)
	}
	bound := map[int][]string{}
	for _, tree := range s.Trees {
		for _, a := range slices.Sorted(maps.Values(tree.Next)) {
			bound[a] = append(bound[a], names[tree.Destination])
		}
	}
	for _, a := range s.Open {
		arc, capacity := in.Arcs[a], "unlimited"
		if !math.IsInf(arc.Capacity, 1) {
			capacity = cli.Number(arc.Capacity)
		}
		fmt.Fprintf(table, "%s\t%s\t%s\t%s\t%s\t%s\n", label(a, arc.Name), names[arc.From], names[arc.To],
			cli.Number(s.Loads[a]), capacity, strings.Join(bound[a], ", "))
	}
	fmt.Fprintln(table, "\ncommodity\tdemand\tpath")
	for k, c := range in.Commodities {
		stops := []string{names[c.Origin]}
		for _, a := range s.Paths[k] {
			stops = append(stops, names[in.Arcs[a].To])
		}
		fmt.Fprintf(table, "%s\t%s\t%s\n", label(k, c.Name), cli.Number(c.Demand), strings.Join(stops, " > "))
	}
	_ = table.Flush() // w's owner reports a failed write
}

func label(index int, name string) string {
	return strings.TrimSpace(fmt.Sprint(index, " ", cli.Name(name)))
}
