// Package simd holds the dense loops of the factorisations. Each is portable
// Go, and has a twin in assembly for amd64 processors with AVX2 and FMA, and
// Product one for AVX-512. The twins differ in round-off alone.
package simd

const (
	// StripRows is the height of a strip: a matrix stored column after column.
	StripRows = 8
	// TileColumns is the width of a Tile.
	TileColumns = 4
)

// A Tile is a strip of TileColumns columns.
type Tile [TileColumns * StripRows]float64

// Product sets t to a·bᵀ over the first depth columns of two strips. Of b it
// takes the TileColumns rows from the one at which the slice starts.
func Product(t *Tile, a, b []float64, depth int) {
	if depth == 0 {
		*t = Tile{}
		return
	}
	a, b = a[:depth*StripRows], b[:(depth-1)*StripRows+TileColumns]
	if wide && depth > StripRows {
		productAVX512(t, &a[0], &b[0], depth)
	} else if Accelerated {
		productAVX2(t, &a[0], &b[0], depth)
	} else {
		product(t, a, b)
	}
}

func product(t *Tile, a, b []float64) {
	for i := 0; i < StripRows; i += 2 {
		var s0, s1, s2, s3, t0, t1, t2, t3 float64
		for at := 0; at < len(a); at += StripRows {
			x, y, row := a[at+i], a[at+i+1], b[at:at+TileColumns]
			s0, s1, s2, s3 = s0+x*row[0], s1+x*row[1], s2+x*row[2], s3+x*row[3]
			t0, t1, t2, t3 = t0+y*row[0], t1+y*row[1], t2+y*row[2], t3+y*row[3]
		}
		t[i], t[i+StripRows], t[i+2*StripRows], t[i+3*StripRows] = s0, s1, s2, s3
		t[i+1], t[i+1+StripRows], t[i+1+2*StripRows], t[i+1+3*StripRows] = t0, t1, t2, t3
	}
}

// AddScaled does y += factor·x.
func AddScaled(y []float64, factor float64, x []float64) {
	y = y[:len(x)]
	if Accelerated && len(x) >= 4 {
		addScaledAVX2(&y[0], &x[0], len(x), factor)
	} else {
		addScaled(y, factor, x)
	}
}

func addScaled(y []float64, factor float64, x []float64) {
	for i, v := range x {
		y[i] += factor * v
	}
}

// Times sets y to strip·x.
func Times(y *[StripRows]float64, strip, x []float64) {
	strip = strip[:len(x)*StripRows]
	if Accelerated && len(x) > 0 {
		timesAVX2(y, &strip[0], &x[0], len(x))
	} else {
		times(y, strip, x)
	}
}

func times(y *[StripRows]float64, strip, x []float64) {
	*y = [StripRows]float64{}
	for c, v := range x {
		addScaled(y[:], v, strip[c*StripRows:(c+1)*StripRows])
	}
}

// SubtractTransposed does x −= stripᵀ·y.
func SubtractTransposed(x, strip []float64, y *[StripRows]float64) {
	strip = strip[:len(x)*StripRows]
	if Accelerated && len(x) > 0 {
		subtractTransposedAVX2(&x[0], &strip[0], y, len(x))
	} else {
		subtractTransposed(x, strip, y)
	}
}

func subtractTransposed(x, strip []float64, y *[StripRows]float64) {
	for c := range x {
		a := (*[StripRows]float64)(strip[c*StripRows:])
		x[c] -= a[0]*y[0] + a[1]*y[1] + a[2]*y[2] + a[3]*y[3] + (a[4]*y[4] + a[5]*y[5] + a[6]*y[6] + a[7]*y[7])
	}
}
