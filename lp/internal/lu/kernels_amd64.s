//go:build !purego

#include "textflag.h"

// An Entry has its Value at offset 0, its Index at 8 and its Link at 12.

// func sweepPairsAVX2(work *pair, first *Entry, count, step int)
TEXT ·sweepPairsAVX2(SB), NOSPLIT, $0-32
	MOVQ work+0(FP), DI
	MOVQ first+8(FP), SI
	MOVQ count+16(FP), CX
	MOVQ step+24(FP), DX

loop:
	MOVL         8(SI), AX
	MOVL         12(SI), BX
	ADDQ         AX, AX
	ADDQ         BX, BX
	VMOVDDUP     (SI), X0
	VMOVUPD      (DI)(AX*8), X1
	VFNMADD231PD (DI)(BX*8), X0, X1
	VMOVUPD      X1, (DI)(AX*8)
	ADDQ         DX, SI
	DECQ         CX
	JNZ          loop
	RET

// func pairsDotAVX2(sum, work *pair, line *Entry, count int)
TEXT ·pairsDotAVX2(SB), NOSPLIT, $0-32
	MOVQ   sum+0(FP), DX
	MOVQ   work+8(FP), DI
	MOVQ   line+16(FP), SI
	MOVQ   count+24(FP), CX
	VXORPD X1, X1, X1
	VXORPD X2, X2, X2

	// The two sums take turns, so that neither waits for itself.
loop:
	MOVL        8(SI), AX
	ADDQ        AX, AX
	VMOVDDUP    (SI), X0
	VFMADD132PD (DI)(AX*8), X1, X0
	VMOVAPD     X2, X1
	VMOVAPD     X0, X2
	ADDQ        $16, SI
	DECQ        CX
	JNZ         loop

	VADDPD  X1, X2, X1
	VMOVUPD X1, (DX)
	RET
