package lpfile

import (
	"errors"
	"fmt"
	"io"
	"strings"

	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/internal/textio"
	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/internal/modelfile"
)

// Read reads a model in the LP format, gzipped or not. An error for bad input
// names the line and wraps [lp.ErrInvalid]. A row without a label has no name.
func Read(r io.Reader) (*lp.Model, error) { return ReadOptions{}.Read(r) }

// ReadFile is [Read] on the file at path.
func ReadFile(path string) (*lp.Model, error) { return ReadOptions{}.ReadFile(path) }

// ReadOptions steer reading. The zero value reads as the function [Read] does.
type ReadOptions struct {
	_ compat.Growable

	// Warn, if not nil, is told of each guess and each likely slip. Setting it
	// also lets a constant on the left of a row pass, ignored as in HiGHS.
	Warn func(error)
}

// Read is like the function [Read].
func (options ReadOptions) Read(r io.Reader) (*lp.Model, error) {
	scanner, err := textio.NewScanner("lpfile", r)
	if err != nil {
		return nil, err
	}
	scanner.WarnTo(options.Warn)
	p := &parser{scanner: scanner}
	p.lexer = lexer{text: scanner.Rest(), line: 1, fresh: true, notes: &p.notes}
	p.advance()
	p.advance()
	if err := p.readSections(); err != nil {
		return nil, err
	}
	for _, j := range p.binaries {
		column := &p.model.Columns[j]
		column.Lower, column.Upper = max(column.Lower, 0), min(column.Upper, 1)
	}
	for j := range p.model.Columns {
		if column := &p.model.Columns[j]; column.Upper < 0 && column.Lower == 0 {
			scanner.WarnAt(0, "the column %s has the upper bound %g and the lower bound 0: write -inf <= before it if it has none", textio.Quote(column.Name), column.Upper)
		}
	}
	model := p.model.Finish(modelfile.SumRepeats, &p.notes)
	// Only a sum of terms can still be out of range.
	if err := model.Validate(); err != nil {
		return nil, scanner.ErrorAt(0, "%w", err)
	}
	return model, nil
}

// ReadFile is like the function [ReadFile].
func (options ReadOptions) ReadFile(path string) (*lp.Model, error) {
	return textio.ReadFile("lpfile", path, options.Read)
}

type parser struct {
	scanner     *textio.Scanner
	lexer       lexer
	this, ahead token
	model       modelfile.Builder
	notes       modelfile.Notes
	binaries    []int
	terms       []lp.Entry // of the last expression, by column
	lastRow     []lp.Entry // the terms of the last row
	oneTerm     bool       // an expression ends with its line
}

func (p *parser) advance() { p.this, p.ahead = p.ahead, p.lexer.next() }

func (p *parser) errorf(format string, args ...any) error {
	return p.scanner.ErrorAt(p.this.line, format, args...)
}

func (p *parser) refuse(feature string) error {
	return p.errorf("%w: the model has %s", errors.ErrUnsupported, feature)
}

// expected reports that the current token is not what should come.
func (p *parser) expected(what string) error {
	switch text := p.this.text; {
	case p.this.kind != symbol:
	case text == "[" || text == "^" || text == "*":
		return p.refuse("quadratic terms")
	case text == "->" || text == "<->":
		return p.refuse("indicator constraints")
	case text == ",":
		return p.errorf("expected %s, found a comma: write decimals with a point", what)
	}
	return p.errorf("expected %s, found %v", what, p.this)
}

type section int

const (
	noSection section = iota
	minimize
	maximize
	constraints
	bounds
	generals
	binaries
	semis
	orderedSets
	generalConstraints
	end
)

// keyword returns the section that a word or pair of words in lower case starts.
func keyword(words string) section {
	switch words {
	case "minimize", "minimise", "minimum", "min":
		return minimize
	case "maximize", "maximise", "maximum", "max":
		return maximize
	case "subject to", "such that", "st", "s.t.", "st.", "s.t", "lazy constraints", "user cuts":
		return constraints
	case "bounds", "bound":
		return bounds
	case "general", "generals", "gen", "integer", "integers", "int":
		return generals
	case "binary", "binaries", "bin":
		return binaries
	case semiContinuous, "semicontinuous", "semi", "semis":
		return semis
	case "sos":
		return orderedSets
	case "general constraints", "gencons", "pwlobj", "pwl":
		return generalConstraints
	case "end":
		return end
	}
	return noSection
}

// heading returns the section that starts at the current token, and how many
// tokens its heading has. A keyword is a name where its line shows it to be one.
func (p *parser) heading() (s section, tokens int) {
	this, ahead := p.this, p.ahead
	if this.kind != word && this.kind != label || len(this.text) > len(semiContinuous) {
		return noSection, 0
	}
	if this.kind == word && (ahead.kind == word || ahead.kind == label) && !ahead.first {
		for _, second := range [...]string{"to", "that", "constraints", "cuts"} {
			if strings.EqualFold(ahead.text, second) {
				if s = keyword(strings.ToLower(this.text) + " " + second); s != noSection {
					return s, 2
				}
			}
		}
	}
	s = keyword(strings.ToLower(this.text))
	_, isColumn := p.model.Find(this.text)
	switch {
	case s == noSection, this.first && ahead.first:
		return s, 1
	case this.kind == label, isColumn, ahead.kind == relation && !ahead.first, ahead.kind == sign && !ahead.first && s > constraints:
		return noSection, 0
	}
	return s, 1
}

func (p *parser) atHeading() bool {
	s, _ := p.heading()
	return s != noSection
}

func (p *parser) readSections() error {
	if err := p.readObjective(); err != nil {
		return err
	}
	current := noSection
	for current != end {
		if next, tokens := p.heading(); next > maximize {
			current = next
			for range tokens {
				p.advance()
			}
		} else if err := p.readStatement(current); err != nil {
			return err
		}
	}
	if p.this.kind != endOfText {
		return p.errorf("%v follows End", p.this)
	}
	return nil
}

func (p *parser) readStatement(in section) error {
	if p.this.kind == endOfText {
		return p.errorf("the file ends before End")
	}
	switch in {
	case constraints:
		return p.readRow()
	case bounds:
		return p.readBound()
	case generals, binaries, semis:
		return p.readMark(in)
	case orderedSets:
		return p.refuse("special ordered sets (SOS)")
	case generalConstraints:
		return p.refuse("general or piecewise-linear constraints")
	default:
		err := p.expected("+, - or a section such as Subject To")
		if strings.Contains(p.scanner.Rest(), ";\n") {
			return fmt.Errorf("%w (the format of lp_solve is a different one)", err)
		}
		return err
	}
}

// column returns the index of the column that the current token names. It warns
// of a new one that should be known by now, or whose name looks like arithmetic.
func (p *parser) column(known bool) int {
	name, count := p.this.text, len(p.model.Columns)
	j := p.model.Column(name)
	switch {
	case j < count:
	case known:
		p.scanner.WarnAt(p.this.line, "the column %v is in no row and not in the objective, and is added", p.this)
	case looksLikeArithmetic(name):
		p.scanner.WarnAt(p.this.line, "%v is read as the name of a column: a term is a number and a name, with no brackets or division", p.this)
	}
	return j
}

// looksLikeArithmetic recognizes the pieces of "2(x + y)", "x/2" and "3×x".
func looksLikeArithmetic(name string) bool {
	stem := strings.TrimRight(name, "0123456789.")
	return name[0] == '(' || name[0] == '/' || strings.HasPrefix(name, "×") || strings.HasPrefix(name, "·") ||
		stem != name && strings.HasSuffix(stem, "/")
}

func (p *parser) readMark(in section) error {
	if p.this.kind != word {
		return p.expected("the name of a column")
	}
	j := p.column(true)
	p.advance()
	if in == semis {
		p.model.Columns[j].SemiContinuous = true
		return nil
	}
	p.model.Columns[j].Integer = true
	if in == binaries {
		p.binaries = append(p.binaries, j)
	}
	return nil
}
