// Package dataset finds the public benchmark instances and their known results,
// for tests and benchmarks. No solver imports it.
package dataset

import (
	"errors"
	"fmt"
	"math"
	"os"
	"path/filepath"
	"strconv"
	"strings"
)

// Root returns the folder that the environment variable GOMORY_DATA names.
func Root() (string, error) {
	root := os.Getenv("GOMORY_DATA")
	if root == "" {
		return "", errors.New("GOMORY_DATA does not name the folder of public instances")
	}
	return root, nil
}

// An Instance is one row of a known.tsv.
type Instance struct {
	File   string  // as in the table: relative to it, with slashes
	Path   string  // to open
	Status string  // "optimal", "best-known", "infeasible", "unbounded", "unsupported" or ""
	Value  float64 // NaN if there is none
	Fields map[string]string
}

// Name returns the file's name without its folder and endings.
func (in Instance) Name() string {
	name := strings.TrimSuffix(filepath.Base(in.Path), ".gz")
	return strings.TrimSuffix(name, filepath.Ext(name))
}

// Float returns the number under the given heading, or NaN if there is none.
func (in Instance) Float(heading string) float64 {
	x, err := strconv.ParseFloat(in.Fields[heading], 64)
	if err != nil {
		return math.NaN()
	}
	return x
}

// Known lists the instances in the known.tsv of a folder under [Root]. A name
// that ends in ".tsv" is that table itself.
func Known(folder string) ([]Instance, error) {
	root, err := Root()
	if err != nil {
		return nil, err
	}
	table := filepath.Join(root, folder)
	if filepath.Ext(table) != ".tsv" {
		table = filepath.Join(table, "known.tsv")
	}
	text, err := os.ReadFile(table)
	if err != nil {
		return nil, err
	}
	var headings []string
	var instances []Instance
	for line := range strings.Lines(string(text)) {
		cells := strings.Split(strings.TrimRight(line, "\r\n"), "\t")
		switch {
		case cells[0] == "":
			continue
		case headings == nil:
			headings = cells
			continue
		case len(cells) > len(headings):
			return nil, fmt.Errorf("%s: the row of %s is longer than the header", table, cells[0])
		}
		in := Instance{File: cells[0], Path: filepath.Join(filepath.Dir(table), cells[0]), Fields: map[string]string{}}
		for i, cell := range cells {
			in.Fields[headings[i]] = cell
		}
		in.Status, in.Value = in.Fields["status"], in.Float("value")
		instances = append(instances, in)
	}
	return instances, nil
}
