//go:build !purego

package maxplus

import "golang.org/x/sys/cpu"

var accelerated = cpu.X86.HasAVX2

// mergeAVX2 takes a positive multiple of lanes.
//
//go:noescape
func mergeAVX2(row, without, with *int64, cells int, profit int64)
