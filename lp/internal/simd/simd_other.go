//go:build !amd64 || purego

package simd

// Accelerated reports whether the assembly is in use.
const Accelerated = false

const wide = false

// These are never called.

func productAVX512(*Tile, *float64, *float64, int)                        {}
func productAVX2(*Tile, *float64, *float64, int)                          {}
func addScaledAVX2(*float64, *float64, int, float64)                      {}
func timesAVX2(*[StripRows]float64, *float64, *float64, int)              {}
func subtractTransposedAVX2(*float64, *float64, *[StripRows]float64, int) {}
