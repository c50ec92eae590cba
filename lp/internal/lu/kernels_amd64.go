//go:build !purego

package lu

//go:noescape
func sweepPairsAVX2(work *pair, first *Entry, count, step int)

//go:noescape
func pairsDotAVX2(sum, work *pair, line *Entry, count int)
