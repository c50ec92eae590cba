//go:build !purego

#include "textflag.h"

// func mergeAVX2(row, without, with *int64, cells int, profit int64)
TEXT ·mergeAVX2(SB), NOSPLIT, $0-40
	MOVQ         row+0(FP), DI
	MOVQ         without+8(FP), SI
	MOVQ         with+16(FP), DX
	MOVQ         cells+24(FP), CX
	VPBROADCASTQ profit+32(FP), Y0

loop:
	VMOVDQU   -32(SI)(CX*8), Y1
	VPADDQ    -32(DX)(CX*8), Y0, Y2
	VPCMPGTQ  Y1, Y2, Y3
	VBLENDVPD Y3, Y2, Y1, Y1
	VMOVDQU   Y1, -32(DI)(CX*8)
	SUBQ      $4, CX
	JNZ       loop

	VZEROUPPER
	RET
