// Package expr writes a linear or mixed-integer model as on paper, and yields a
// plain [lp.Model].
//
// # The smallest program
//
//	m := expr.New("workshop")
//	chairs, tables := m.Var("chairs"), m.Var("tables", expr.Upper(2))
//	m.Maximize(chairs.Times(20).Plus(tables.Times(70)))
//	wood := m.Add("wood", chairs.Times(3).Plus(tables.Times(8)).AtMost(25))
//	result, err := m.Solve(ctx, mip.Options{})
//	...
//	fmt.Println(chairs.Value(result.Values), wood.Dual(result.Duals))
//
// Go has no operators for your types, so algebra is spelt out:
//
//	3x + y − 2        x.Times(3).Plus(y).Minus(expr.Const(2))
//	x + y ≤ 4         x.Plus(y).AtMost(4); also AtLeast, Exactly and Between
//	x ≤ 5y + 1        x.LE(y.Times(5).Plus(expr.Const(1))); also GE and EQ
//	Σ x[k]            x.Sum()
//	Σ c(k)·x[k]       x.Dot(c)
//	Σ f(k), k in K    expr.Sum(K, f)
//
// A variable is continuous and at least 0, unless an [Option] such as [Binary],
// [Free] or [Upper] says otherwise.
//
// # Families
//
// [Vars] makes one variable for each of your keys, which may be of any comparable
// type, and [Vars2] one for each pair. For three indices, or only some pairs, let
// the key be a struct.
//
//	open := expr.Vars(m, "open", sites, expr.Binary)
//	serve := expr.Vars2(m, "serve", sites, towns)
//	for _, t := range towns {
//		m.Add("demand", serve.Column(t).Sum().Exactly(1), t)
//	}
//
// The keys become part of the names, as in serve(Oslo,Bergen) and demand(Bergen).
//
// # Errors
//
// No call that builds returns an error, or panics. A key that a family does not
// have, a NaN, or a variable of another model is noted with the name of the row in
// which it turns up, and [Model.Build] or [Model.Solve] reports all at once. Only
// then come the checks of [lp.Model.Validate], such as that a switch is binary.
//
// # Logic without a big M
//
// [Model.If] makes a row hold only while a binary is 1. [Model.SOS1] allows one of
// some variables to be nonzero, and [Model.SOS2] two neighbours, which is how a
// piecewise-linear function is written. [Lazy] adds rows as solutions break them.
//
// # Pitfalls
//
//   - An [Expr] is a value: e.Plus(x) returns the sum and leaves e as it was. Write
//     e = e.Plus(x), which takes constant time however long e is.
//   - Take keys from a map in sorted order, slices.Sorted(maps.Keys(cost)), or the
//     columns' order and so the search will differ between runs.
//   - A model and its expressions serve one goroutine at a time. Reading values
//     with Value and Dual is safe from any number.
//
// # Where to go next
//
// [Model.Build] gives the model to everything else: lp.Solver, the file writers,
// other solvers, colgen.ModelOracle, and its Rows to a colgen.Problem. Package iis
// says why a model is infeasible, in your names.
package expr
