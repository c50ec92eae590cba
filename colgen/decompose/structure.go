package decompose

import (
	"context"
	"fmt"
	"strings"

	"github.com/gomory/gomory/colgen/decompose/internal/branchprice"
	"github.com/gomory/gomory/colgen/decompose/internal/detect"
	"github.com/gomory/gomory/colgen/decompose/internal/matrix"
	"github.com/gomory/gomory/colgen/decompose/internal/reform"
	"github.com/gomory/gomory/internal/compat"
	"github.com/gomory/gomory/lp"
)

// A Structure divides the rows of a model into blocks and a master. Any division
// is valid, and leads to the same optimum.
//
// The columns follow the rows. One that is in the rows of one block belongs to
// it, one that is in those of several is linking, and the rest are the master's.
type Structure struct {
	_ compat.Growable

	// Blocks lists the rows of each block, by index. Rows in none are the master's.
	Blocks [][]int
}

func invalid(format string, args ...any) error {
	return fmt.Errorf("decompose: %w: %s", lp.ErrInvalid, fmt.Sprintf(format, args...))
}

func validateModel(model *lp.Model) error {
	if err := model.Validate(); err != nil {
		return fmt.Errorf("decompose: %w", err)
	}
	return nil
}

// validate checks the model too.
func (s *Structure) validate(model *lp.Model) error {
	if err := validateModel(model); err != nil {
		return err
	}
	if s == nil {
		return invalid("the structure is nil")
	}
	owner := make([]int, len(model.Rows)) // the block plus 1
	for b, rows := range s.Blocks {
		for _, i := range rows {
			if i < 0 || i >= len(owner) {
				return invalid("block %d has row %d, of %d rows", b, i, len(owner))
			}
			if owner[i] > 0 {
				return invalid("row %d is in block %d and again in block %d", i, owner[i]-1, b)
			}
			owner[i] = b + 1
		}
	}
	return nil
}

// Detect returns the most promising structure of the model. It has no blocks if
// none would tighten the relaxation, or if ctx ended before any were found.
//
// Detect sorts the rows into classes by their kind, by their names without the
// indices, and by their length. It tries each set of classes as the master, with
// the connected parts of the rest as blocks. It prefers small blocks, a small
// master, a master of plain sums, and blocks that are alike.
func Detect(ctx context.Context, model *lp.Model) (*Structure, error) {
	if err := validateModel(model); err != nil {
		return nil, err
	}
	if found := candidates(ctx, model, matrix.New(model), 1, func(int) {}); len(found) > 0 {
		return found[0], nil
	}
	return &Structure{}, nil
}

func candidates(ctx context.Context, model *lp.Model, m *matrix.Model, most int, tick func(work int)) (found []*Structure) {
	for _, blocks := range detect.Candidates(ctx, m, func(i int) string { return model.Rows[i].Name }, most, tick) {
		found = append(found, &Structure{Blocks: blocks})
	}
	return found
}

// The places in a [Layout] that are not a block.
const (
	// Master is that of a row or column in no block.
	Master = -1
	// Linking is that of a column in several blocks.
	Linking = -2
	// Dropped is that of a fixed column, and of a row that the bounds replace.
	Dropped = -3
)

// A Layout is what a [Structure] makes of a model.
type Layout struct {
	_ compat.Growable

	// Rows and Columns have the place of each: an index in Structure.Blocks, or
	// [Master], [Linking] or [Dropped]. Sorted by it, the matrix shows its blocks.
	Rows, Columns []int
	// Blocks counts those that are not empty, and Distinct the pricing problems
	// that are left when identical ones are merged. Knapsacks of these are priced
	// by package knapsack.
	Blocks, Distinct, Knapsacks int
	// MasterRows, MasterColumns and LinkingColumns count those places.
	MasterRows, MasterColumns, LinkingColumns int
}

// Layout applies the structure to a model.
func (s *Structure) Layout(model *lp.Model) (Layout, error) {
	if err := s.validate(model); err != nil {
		return Layout{}, err
	}
	return s.layout(reform.New(matrix.New(model), s.Blocks)), nil
}

func (s *Structure) layout(r *reform.Reformulation) Layout {
	m := r.Model
	l := Layout{
		Blocks: r.Count(), Distinct: len(r.Blocks), Knapsacks: branchprice.Knapsacks(r),
		MasterRows: r.MasterRows, MasterColumns: len(r.Static) - r.LinkingColumns, LinkingColumns: r.LinkingColumns,
	}
	l.Rows, l.Columns = reform.Owners(s.Blocks, len(m.Rows), len(m.Columns), func(j int) []lp.Entry { return m.Columns[j] })
	for i, row := range m.Rows {
		if len(row) == 0 {
			l.Rows[i] = Dropped
		}
	}
	for j := range m.Columns {
		if m.Fixed(j) {
			l.Columns[j] = Dropped
		}
	}
	return l
}

// String sums up the layout in a line, such as "50 identical knapsack blocks; the
// master has 50 rows".
func (l Layout) String() string {
	if l.Blocks == 0 {
		return "no blocks"
	}
	noun, rest := "block", ""
	if l.Knapsacks == l.Distinct {
		noun = "knapsack block"
	} else if l.Knapsacks > 0 {
		rest = ", with " + counted(l.Knapsacks, "knapsack")
	}
	if l.Distinct == 1 && l.Blocks > 1 {
		noun = "identical " + noun
	} else if l.Distinct < l.Blocks {
		rest = " of " + counted(l.Distinct, "kind") + rest
	}
	master := []string{counted(l.MasterRows, "row")}
	if l.MasterColumns > 0 {
		master = append(master, counted(l.MasterColumns, "column")+" of its own")
	}
	if l.LinkingColumns > 0 {
		master = append(master, counted(l.LinkingColumns, "linking column"))
	}
	return counted(l.Blocks, noun) + rest + "; the master has " + strings.Join(master, " and ")
}

func counted[N int | int64](count N, noun string) string {
	if count != 1 {
		noun += "s"
	}
	return fmt.Sprintf("%d %s", count, noun)
}
