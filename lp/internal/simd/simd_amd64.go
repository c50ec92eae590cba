//go:build !purego

package simd

import "golang.org/x/sys/cpu"

// Accelerated reports whether the assembly is in use.
var Accelerated = cpu.X86.HasAVX2 && cpu.X86.HasFMA

// wide says that Product uses AVX-512.
var wide = Accelerated && cpu.X86.HasAVX512F

//go:noescape
func productAVX512(t *Tile, a, b *float64, depth int)

//go:noescape
func productAVX2(t *Tile, a, b *float64, depth int)

//go:noescape
func addScaledAVX2(y, x *float64, n int, factor float64)

//go:noescape
func timesAVX2(y *[StripRows]float64, strip, x *float64, n int)

//go:noescape
func subtractTransposedAVX2(x, strip *float64, y *[StripRows]float64, n int)
