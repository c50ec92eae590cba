//go:build !amd64 || purego

package lu

// These are never called.

func sweepPairsAVX2(*pair, *Entry, int, int) {}
func pairsDotAVX2(*pair, *pair, *Entry, int) {}
