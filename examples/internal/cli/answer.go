package cli

import (
	"bufio"
	"encoding/json"
	"fmt"
	"io"
	"math"
	"strconv"
	"strings"
	"unicode"
	"unicode/utf8"

	"github.com/gomory/gomory/lp"
)

// An Answer is what a program prints.
type Answer struct {
	Status lp.Status
	// Objective counts only if the status has a solution, and Bound only if it is finite.
	Objective, Bound float64
	// Fields follow status, objective, bound and seconds in the JSON object.
	Fields []Field
	// Text, unless nil, prints the solution for people, below the summary.
	Text func(w io.Writer)
	// Save, unless nil, writes files such as a drawing. It runs after the
	// printing, so that its failure does not lose the answer.
	Save func() error
}

// A Field is a member of the JSON object. Its value is for encoding/json.
type Field struct {
	Name  string
	Value any
}

// figures returns the objective and the bound, each NaN if there is none.
func (a Answer) figures() (objective, bound float64) {
	objective, bound = math.NaN(), math.NaN()
	if a.Status.HasSolution() && finite(a.Objective) {
		objective = a.Objective + 0 // adding 0 turns -0 into 0
	}
	if a.Status != lp.Infeasible && a.Status != lp.Unbounded && finite(a.Bound) {
		bound = a.Bound + 0
	}
	return objective, bound
}

// status returns one of the five that the programs promise.
func (a Answer) status() lp.Status {
	if a.Status == lp.Cutoff {
		return lp.Unknown
	}
	return a.Status
}

func (a Answer) write(w io.Writer, asJSON bool, seconds float64) error {
	if asJSON {
		return a.writeJSON(w, seconds)
	}
	out := bufio.NewWriter(w)
	objective, bound := a.figures()
	fmt.Fprintf(out, "status     %s\n", a.status())
	if finite(objective) {
		fmt.Fprintf(out, "objective  %s\n", Number(objective))
	}
	if finite(bound) {
		fmt.Fprintf(out, "bound      %s\n", Number(bound))
	}
	if finite(objective - bound) {
		fmt.Fprintf(out, "gap        %s\n", gap(objective, bound))
	}
	fmt.Fprintf(out, "seconds    %.3f\n", seconds)
	if a.Text != nil {
		fmt.Fprintln(out)
		a.Text(out)
	}
	return out.Flush()
}

func (a Answer) writeJSON(w io.Writer, seconds float64) error {
	orNull := func(x float64) *float64 {
		if !finite(x) {
			return nil
		}
		return &x
	}
	objective, bound := a.figures()
	fields := append([]Field{
		{"status", a.status().String()},
		{"objective", orNull(objective)},
		{"bound", orNull(bound)},
		{"seconds", math.Round(seconds*1e6) / 1e6},
	}, a.Fields...)
	var out []byte
	for _, field := range fields {
		value, err := json.Marshal(field.Value)
		if err != nil {
			return err
		}
		out = fmt.Appendf(out, ",%q:%s", field.Name, value)
	}
	out[0] = '{'
	_, err := w.Write(append(out, "}\n"...))
	return err
}

// Number formats x for people, to twelve digits.
func Number(x float64) string { return strconv.FormatFloat(x+0, 'g', 12, 64) }

// Name returns a name from the input for a line of text, quoted if it could
// break the line or steer a terminal.
func Name(name string) string {
	if !utf8.ValidString(name) || strings.ContainsFunc(name, func(r rune) bool { return unicode.In(r, unicode.Cc, unicode.Bidi_Control, unicode.Zl, unicode.Zp) }) {
		return strconv.Quote(name)
	}
	return name
}

func finite(x float64) bool { return !math.IsNaN(x) && !math.IsInf(x, 0) }

// gap formats the distance of the bound as a share of the larger of the two.
func gap(objective, bound float64) string {
	return fmt.Sprintf("%.2f%%", 100*math.Abs(objective-bound)/max(math.Abs(objective), math.Abs(bound), 1e-6))
}
