package expr_test

import (
	"fmt"
	"math"
	"math/rand/v2"
	"os"
	"regexp"
	"strings"
	"testing"
	"time"

	"github.com/stretchr/testify/assert"
	"github.com/stretchr/testify/require"

	"github.com/gomory/gomory/lp"
	"github.com/gomory/gomory/lp/expr"
	"github.com/gomory/gomory/lp/mip"
)

func build(tb testing.TB, m *expr.Model) *lp.Model {
	tb.Helper()
	model, err := m.Build()
	require.NoError(tb, err)
	return model
}

// Expressions share memory, so each is derived from earlier ones at random, kept,
// and compared in the end with dense vectors that went through the same steps.
func TestExpressionsAreValues(t *testing.T) {
	const n = 50
	for seed := range uint64(20) {
		random, m := rand.New(rand.NewPCG(seed, 1)), new(expr.Model)
		all, dense := []expr.Expr{expr.Const(1)}, [][n + 1]float64{{n: 1}}
		for j, v := range expr.Vars(m, "x", expr.Range(n)).All() {
			all, dense = append(all, v.Expr()), append(dense, [n + 1]float64{})
			dense[j+1][j] = 1
		}
		for range 300 {
			a, b, sign := len(all)-1-random.IntN(8), random.IntN(len(all)), 1.0
			if random.IntN(2) == 0 {
				a, b = b, a
			}
			next := all[a].Plus(all[b])
			switch random.IntN(4) {
			case 0:
				next, sign = all[a].Minus(all[b]), -1
			case 1:
				next, sign = all[a].Plus(all[b].Times(-0.5)), -0.5
			}
			vector := dense[a]
			for j := range vector {
				vector[j] += sign * dense[b][j]
			}
			all, dense = append(all, next), append(dense, vector)
		}
		point := make([]float64, n)
		for j := range point {
			point[j] = random.Float64()
		}
		for _, e := range all {
			m.Add("", e.Between(-1, 2))
		}
		model, got := build(t, m), make([][n + 1]float64, len(all))
		for j, column := range model.Columns {
			for _, e := range column.Entries {
				require.Zero(t, got[e.Index][j], "a variable is in a row twice")
				got[e.Index][j] = e.Value
			}
		}
		for i, want := range dense {
			got[i][n] = 2 - model.Rows[i].Upper
			value := want[n]
			for j := range want {
				if math.Abs(want[j]-got[i][j]) > 1e-6 {
					t.Fatalf("seed %d: expression %d has %g for %d, not %g", seed, i, got[i][j], j, want[j])
				}
			}
			for j, x := range point {
				value += want[j] * x
			}
			require.InDelta(t, value, all[i].Value(point), 1e-5)
		}
	}
}

func TestBuildsThePlainModel(t *testing.T) {
	inf := math.Inf(1)
	m := expr.New("all")
	x, y := m.Var("x", expr.Free, expr.Integer), m.Var("y", expr.Lower(2), expr.Upper(5), expr.SemiContinuous)
	z := m.Var("z", expr.Binary)
	m.Minimize(y)
	m.Maximize(x, x, expr.Const(7))
	m.Add("both", x.Plus(expr.Const(1), y).GE(y.Times(3).Minus(expr.Const(4))), 1, "a")
	m.Add("gone", x.EQ(x))
	m.Add("none", x.LE(expr.Const(inf)))
	m.Unless("off", z, y.AtMost(3))
	m.SOS1("one", []expr.Var{z, x})
	want := &lp.Model{
		Name: "all", Sense: lp.Maximize, Constant: 7,
		Rows: []lp.Row{{Name: "both(1,a)", Lower: -5, Upper: inf}, {Name: "gone"}, {Name: "none", Lower: -inf, Upper: inf}},
		Columns: []lp.Column{
			{Name: "x", Cost: 2, Lower: -inf, Upper: inf, Integer: true, Entries: lp.Ones(0, 2)},
			{Name: "y", Lower: 2, Upper: 5, SemiContinuous: true, Entries: []lp.Entry{{Value: -2}}},
			{Name: "z", Upper: 1, Integer: true, Entries: []lp.Entry{}},
		},
		Sets:       []lp.SOS{{Name: "one", Type: 1, Columns: []int{2, 0}}},
		Indicators: []lp.Indicator{{Column: 2, Negated: true, Row: lp.Row{Name: "off", Lower: -inf, Upper: 3}, Entries: lp.Ones(1)}},
	}
	first := build(t, m)
	assert.Equal(t, want, first)
	first.AddRow(lp.AtMost(1), lp.Ones(0)...)
	first.Sets[0].Columns[0], first.Indicators[0].Entries[0].Value = 1, 9
	assert.Equal(t, want.Columns[1], first.Columns[1])
	assert.Equal(t, want, build(t, m))
}

func TestNamesOfKeys(t *testing.T) {
	type job struct {
		Day  time.Weekday
		site string
		next *job
		at   [2]uint8
	}
	m := expr.New("")
	expr.Vars(m, "a", []job{{Day: time.Monday, site: "Oslo", at: [2]uint8{1, 2}}})
	expr.Vars(m, "b", []*job{{site: "Rome", next: &job{}}, nil})
	expr.Vars2(m, "c", []float64{0.5}, []bool{true, false})
	many := expr.Vars(m, "d", expr.Range(3000))
	var names []string
	for _, column := range build(t, m).Columns {
		names = append(names, column.Name)
	}
	assert.Equal(t, "a(Monday,Oslo,1,2) b(Sunday,Rome,0,0) b(nil) c(0.5,true) c(0.5,false)", strings.Join(names[:5], " "))
	for k, v := range many.All() {
		require.Equal(t, fmt.Sprintf("d(%d)", k), names[v.Index()])
	}
}

func TestFaultsAreReportedByName(t *testing.T) {
	foreign := expr.New("other").Var("y")
	for cause, spoil := range map[string]func(*expr.Model, expr.Family2[int, string]){
		"constraint c(1): x has no key 7": func(m *expr.Model, x expr.Family2[int, string]) { m.Add("c", x.Row(7).Sum().AtMost(1), 1) },
		"objective: x has no key z":       func(m *expr.Model, x expr.Family2[int, string]) { m.Minimize(x.Column("z").At(0)) },
		"an option: x has no key z":       func(_ *expr.Model, x expr.Family2[int, string]) { x.At(0, "z").Set(expr.Binary) },
		"set s: x has no key 7":           func(m *expr.Model, x expr.Family2[int, string]) { m.SOS2("s", x.Row(7).Vars()) },
		"never declared":                  func(m *expr.Model, _ expr.Family2[int, string]) { m.Add("c", expr.Var{}.Times(2).AtMost(1)) },
		"c: it was never stated":          func(m *expr.Model, _ expr.Family2[int, string]) { m.Add("c", expr.Constraint{}) },
		"a term is nil":                   func(m *expr.Model, _ expr.Family2[int, string]) { m.Minimize(nil) },
		"another model":                   func(m *expr.Model, _ expr.Family2[int, string]) { m.Add("c", foreign.AtMost(1)) },
		"two models":                      func(m *expr.Model, x expr.Family2[int, string]) { m.Add("c", x.Sum().LE(foreign)) },
		"switch of c":                     func(m *expr.Model, x expr.Family2[int, string]) { m.If("c", foreign, x.Sum().AtMost(1)) },
		`"x(0,a)"), which is not binary`:  func(m *expr.Model, x expr.Family2[int, string]) { m.If("c", x.At(0, "a"), x.Sum().AtMost(1)) },
		"c: a constant is NaN":            func(m *expr.Model, x expr.Family2[int, string]) { m.Add("c", x.Sum().AtMost(math.NaN())) },
		"of x(1,b) is +Inf":               func(m *expr.Model, x expr.Family2[int, string]) { m.Maximize(x.At(1, "b").Times(math.Inf(1))) },
		`"y") has a bound that is NaN`:    func(m *expr.Model, _ expr.Family2[int, string]) { m.Var("y", expr.Upper(math.NaN())) },
		"variable x: the name is taken":   func(m *expr.Model, _ expr.Family2[int, string]) { m.Var("x") },
		"y: the key 4 is there twice":     func(m *expr.Model, _ expr.Family2[int, string]) { expr.Vars(m, "y", []int{4, 5, 4}) },
		"and 90 more": func(m *expr.Model, x expr.Family2[int, string]) {
			for k := range 100 {
				m.Add("c", x.At(k, "z").AtMost(1))
			}
		},
	} {
		m := expr.New("")
		spoil(m, expr.Vars2(m, "x", expr.Range(2), []string{"a", "b"}))
		_, err := m.Solve(t.Context(), mip.Options{})
		require.ErrorIs(t, err, lp.ErrInvalid, cause)
		require.ErrorContains(t, err, cause)
	}

	m := expr.New("")
	x := expr.Vars(m, "x", expr.Range(2), expr.Binary)
	assert.True(t, math.IsNaN(x.At(2).Value([]float64{1, 1})) && math.IsNaN(x.Sum().Value(nil)) && math.IsNaN(expr.Row{}.Dual([]float64{1})))
	_, err := m.Solve(t.Context(), mip.Options{Lazy: func([]float64) []mip.Constraint { return expr.Lazy(x.At(2).AtMost(0)) }})
	require.ErrorIs(t, err, lp.ErrInvalid)
	require.ErrorContains(t, err, "x has no key 2")
}

func TestInterestDoesNotDoubleAnExpression(t *testing.T) {
	m, balance := expr.New(""), expr.Expr{}
	for _, deposit := range expr.Vars(m, "deposit", expr.Range(200)).All() {
		balance = balance.Plus(balance.Times(0.01), deposit)
	}
	m.Maximize(balance)
	assert.InDelta(t, math.Pow(1.01, 199), build(t, m).Columns[0].Cost, 1e-9)
}

func TestGrowingASumCopiesNothing(t *testing.T) {
	const n = 10_000
	x := expr.Vars(expr.New(""), "x", expr.Range(n))
	for name, grow := range map[string]func(sum, term expr.Expr) expr.Expr{
		"after":  func(sum, term expr.Expr) expr.Expr { return sum.Minus(term) },
		"before": func(sum, term expr.Expr) expr.Expr { return term.Plus(sum) },
	} {
		allocations := testing.AllocsPerRun(1, func() {
			sum := expr.Expr{}
			for _, v := range x.All() {
				sum = grow(sum, v.Times(2))
			}
		})
		assert.Less(t, allocations, 1.1*n, name) // one is for passing the term as a Linear
	}
}

// PuLP takes 11 and 15 lines for these models, without their data.
func TestExamplesAreShort(t *testing.T) {
	source, err := os.ReadFile("example_test.go")
	require.NoError(t, err)
	for name, most := range map[string]int{"facilityLocation": 14, "travellingSalesman": 19} {
		body := regexp.MustCompile(`(?s)func Example_` + name + `.*?(\tm := expr.New.*?)\t// Output`).FindSubmatch(source)
		require.NotNil(t, body, name)
		lines := regexp.MustCompile(`(?m)^\t+[^\t}]`).FindAll(body[1], -1)
		t.Log(name, len(lines))
		assert.LessOrEqual(t, len(lines), most, name)
	}
}

// BenchmarkBuild makes models of about 0.5 and 5 million nonzeros in four styles.
func BenchmarkBuild(b *testing.B) {
	styles := []struct {
		name  string
		write func(m *expr.Model, nonzeros int)
	}{{"transport", transport}, {"term by term", termByTerm}, {"short rows", shortRows}, {"struct keys", structKeys}}
	for _, style := range styles {
		for _, nonzeros := range []int{500_000, 5_000_000} {
			b.Run(fmt.Sprint(style.name, "/", nonzeros), func(b *testing.B) {
				for b.Loop() {
					m := expr.New("")
					style.write(m, nonzeros)
					build(b, m)
				}
			})
		}
	}
}

// transport has a named variable for every two nonzeros.
func transport(m *expr.Model, nonzeros int) {
	from, to := expr.Range(nonzeros/2000), expr.Range(1000)
	x := expr.Vars2(m, "x", from, to)
	m.Minimize(x.Dot(func(i, j int) float64 { return float64(i ^ j) }))
	for _, i := range from {
		m.Add("supply", x.Row(i).Sum().AtMost(1000), i)
	}
	for _, j := range to {
		m.Add("demand", x.Column(j).Sum().AtLeast(1), j)
	}
}

// termByTerm grows rows of 100 terms by Plus.
func termByTerm(m *expr.Model, nonzeros int) {
	n := nonzeros / 50
	x := expr.Vars(m, "x", expr.Range(n))
	for i := range nonzeros / 100 {
		sum := expr.Expr{}
		for k := range 100 {
			sum = sum.Plus(x.At((i + 97*k) % n).Times(float64(k + 1)))
		}
		m.Add("row", sum.AtMost(1), i)
	}
}

// shortRows is facility location with a named row for each pair.
func shortRows(m *expr.Model, nonzeros int) {
	sites, towns := expr.Range(nonzeros/3000), expr.Range(1000)
	open, serve := expr.Vars(m, "open", sites, expr.Binary), expr.Vars2(m, "serve", sites, towns)
	m.Minimize(open.Sum(), serve.Dot(func(i, j int) float64 { return float64(i ^ j) }))
	for _, t := range towns {
		m.Add("demand", serve.Column(t).Sum().Exactly(1), t)
		for _, s := range sites {
			m.Add("link", serve.At(s, t).LE(open.At(s)), s, t)
		}
	}
}

// structKeys looks each term up by a struct.
func structKeys(m *expr.Model, nonzeros int) {
	type key struct{ worker, day int }
	const days, window = 100, 10
	var keys []key
	for k := range nonzeros / window {
		keys = append(keys, key{k / days, k % days})
	}
	x, offsets := expr.Vars(m, "x", keys, expr.Binary), expr.Range(window)
	for _, k := range keys {
		m.Add("rest", expr.Sum(offsets, func(d int) expr.Var { return x.At(key{k.worker, (k.day + d) % days}) }).AtMost(7), k)
	}
}
