package cholesky

import (
	"math"

	"github.com/gomory/gomory/lp/internal/simd"
)

const (
	tile = simd.TileColumns
	// lift is the share by which the diagonal is raised. Where rows depend on each
	// other it outweighs the round-off that would pass for a pivot.
	lift = 1e-14
	// dependent is the share of its diagonal entry below which a pivot is
	// round-off. Its equation is then dropped.
	dependent = 1e-15
)

// assemble sets p to its columns of the matrix, times its sign.
func (w *workspace) assemble(p *panel, theta []float64, shift float64) {
	clear(p.values)
	if p.sign < 0 {
		for _, j := range w.dense {
			if c := int(w.border[j]) - p.first; c >= 0 && c < p.width {
				p.values[p.at(c)+c*strip], w.diagonal[c] = 1/theta[j], 1/theta[j]
			}
		}
		return
	}
	offset := w.offset
	for c := range p.width {
		column := p.values[c*strip:]
		for _, at := range w.byNode.of(int32(p.first + c)) {
			a := w.entries[at]
			if node := w.border[a.Link]; node > 0 {
				column[offset[node]] = a.Value
				continue
			}
			factor := a.Value * theta[a.Link]
			for _, b := range w.entries[at:w.columnEnd[a.Link]] {
				column[offset[b.Index]] += factor * b.Value
			}
		}
		column[p.at(c)] += shift + lift*column[p.at(c)]
		w.diagonal[c] = column[p.at(c)]
	}
}

// update subtracts from p what some rows of source add to it. What falls
// above the diagonal is never read.
func (w *workspace) update(p, source *panel, from, to int) {
	offsets, sign := w.offsets[:source.height], p.sign*source.sign
	for r := from; r < len(offsets); r++ {
		offsets[r] = w.offset[source.rows[r]]
	}
	var t simd.Tile
	for top := from &^ (strip - 1); top < source.height; top += strip {
		a, low, high := source.strip(top), max(top, from), min(top+strip, source.height)
		for left := from &^ (tile - 1); left < min(to, high); left += tile {
			simd.Product(&t, a, source.values[source.at(left):], source.width)
			for c := max(left, from); c < min(left+tile, to); c++ {
				column, product := p.values[(int(source.rows[c])-p.first)*strip:], t[(c-left)*strip:]
				if high-low == strip && sign > 0 {
					subtractStrip(column, (*[strip]int32)(offsets[top:]), (*[strip]float64)(product))
					continue
				}
				for r := low; r < high; r++ {
					column[offsets[r]] -= sign * product[r-top]
				}
			}
		}
	}
}

func subtractStrip(column []float64, at *[strip]int32, x *[strip]float64) {
	column[at[0]] -= x[0]
	column[at[1]] -= x[1]
	column[at[2]] -= x[2]
	column[at[3]] -= x[3]
	column[at[4]] -= x[4]
	column[at[5]] -= x[5]
	column[at[6]] -= x[6]
	column[at[7]] -= x[7]
}

// eliminate is the dense factorisation of a panel that has had all its updates,
// a tile's width at a time. It leaves zeros on and above the diagonal.
func (w *workspace) eliminate(p *panel) {
	var t simd.Tile
	inverse := w.inverse[p.first : p.first+p.width]
	for left := 0; left < p.width; left += tile {
		right, pivots, first := min(left+tile, p.width), p.values[p.at(left):], left&^(strip-1)
		for top := first; top < p.height; top += strip {
			a := p.strip(top)
			if left > 0 {
				simd.Product(&t, a, pivots, left)
				simd.AddScaled(a[left*strip:], -1, t[:(right-left)*strip])
			}
			for c := left; c < right; c++ {
				column := (*[strip]float64)(a[c*strip:])
				for k := left; k < c; k++ {
					simd.AddScaled(column[:], -pivots[k*strip+c-left], a[k*strip:(k+1)*strip])
				}
				if top == first {
					inverse[c] = inverseRoot(column[c-top], w.diagonal[c])
					clear(column[:c-top+1])
				}
				for r, factor := 0, inverse[c]; r < strip; r++ {
					column[r] *= factor
				}
			}
		}
	}
}

func inverseRoot(pivot, diagonal float64) float64 {
	if pivot > dependent*diagonal {
		return 1 / math.Sqrt(pivot)
	}
	return 0
}

// Solve replaces v by the solution of the factorised equations with right-hand side v.
func (f *Factors) Solve(v []float64) {
	clear(f.x)
	for i, value := range v {
		f.x[f.rank[i]] = value
	}
	for at := range f.panels {
		f.forward(&f.panels[at])
	}
	for _, node := range f.rank[f.rows:] {
		f.x[node] = -f.x[node]
	}
	for at := len(f.panels) - 1; at >= 0; at-- {
		f.backward(&f.panels[at])
	}
	for i := range v {
		v[i] = f.x[f.rank[i]]
	}
}

func (f *Factors) forward(p *panel) {
	x, own := f.x, f.x[p.first:p.first+p.width]
	if p.width == 1 {
		own[0] *= f.inverse[p.first]
		for r, v := 1, own[0]; r < p.height; r++ {
			x[p.rows[r]] -= v * p.values[r]
		}
		return
	}
	var sum [strip]float64
	for top := 0; top < p.height; top += strip {
		a, r := p.strip(top), 0
		simd.Times(&sum, a, own[:min(top, p.width)])
		for c := top; c < min(top+strip, p.width); c, r = c+1, r+1 {
			own[c] = (own[c] - sum[r]) * f.inverse[p.first+c]
			for below := r + 1; below < strip; below++ {
				sum[below] += own[c] * a[c*strip+below]
			}
		}
		for rows := p.rows[top : top+strip]; r < strip; r++ {
			x[rows[r]] -= sum[r]
		}
	}
}

func (f *Factors) backward(p *panel) {
	x, own := f.x, f.x[p.first:p.first+p.width]
	if p.width == 1 {
		v := own[0]
		for r := 1; r < p.height; r++ {
			v -= p.values[r] * x[p.rows[r]]
		}
		own[0] = v * f.inverse[p.first]
		return
	}
	var known [strip]float64
	for top := len(p.rows) - strip; top >= 0; top -= strip {
		a := p.strip(top)
		for r, node := range p.rows[top : top+strip] {
			known[r] = x[node]
		}
		for c := min(top+strip, p.width) - 1; c >= top; c-- {
			v := own[c]
			for below := c - top + 1; below < strip; below++ {
				v -= a[c*strip+below] * known[below]
			}
			own[c] = v * f.inverse[p.first+c]
			known[c-top] = own[c]
		}
		simd.SubtractTransposed(own[:min(top, p.width)], a, &known)
	}
}
