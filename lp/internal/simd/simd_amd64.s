//go:build !purego

#include "textflag.h"

// COLUMN adds the strip's column in Y8 and Y9, times one element of b, to a
// column of the tile.
#define COLUMN(offset, top, bottom) \
	VBROADCASTSD offset(DX), Y10; \
	VFMADD231PD  Y8, Y10, top;    \
	VFMADD231PD  Y9, Y10, bottom

// func productAVX2(t *Tile, a, b *float64, depth int)
TEXT ·productAVX2(SB), NOSPLIT, $0-32
	MOVQ   t+0(FP), DI
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), DX
	MOVQ   depth+24(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7

loop:
	VMOVUPD (SI), Y8
	VMOVUPD 32(SI), Y9
	COLUMN(0, Y0, Y1)
	COLUMN(8, Y2, Y3)
	COLUMN(16, Y4, Y5)
	COLUMN(24, Y6, Y7)
	ADDQ    $64, SI
	ADDQ    $64, DX
	DECQ    CX
	JNZ     loop

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VMOVUPD Y2, 64(DI)
	VMOVUPD Y3, 96(DI)
	VMOVUPD Y4, 128(DI)
	VMOVUPD Y5, 160(DI)
	VMOVUPD Y6, 192(DI)
	VMOVUPD Y7, 224(DI)
	VZEROUPPER
	RET

// func addScaledAVX2(y, x *float64, n int, factor float64)
TEXT ·addScaledAVX2(SB), NOSPLIT, $0-32
	MOVQ         y+0(FP), DI
	MOVQ         x+8(FP), SI
	MOVQ         n+16(FP), CX
	VBROADCASTSD factor+24(FP), Y0
	SUBQ         $8, CX
	JL           rest

eight:
	VMOVUPD     (DI), Y1
	VMOVUPD     32(DI), Y2
	VFMADD231PD (SI), Y0, Y1
	VFMADD231PD 32(SI), Y0, Y2
	VMOVUPD     Y1, (DI)
	VMOVUPD     Y2, 32(DI)
	ADDQ        $64, SI
	ADDQ        $64, DI
	SUBQ        $8, CX
	JGE         eight

rest:
	ADDQ $8, CX
	JZ   done

one:
	VMOVSD      (DI), X1
	VFMADD231SD (SI), X0, X1
	VMOVSD      X1, (DI)
	ADDQ        $8, SI
	ADDQ        $8, DI
	DECQ        CX
	JNZ         one

done:
	VZEROUPPER
	RET

// func timesAVX2(y *[8]float64, strip, x *float64, n int)
TEXT ·timesAVX2(SB), NOSPLIT, $0-32
	MOVQ   y+0(FP), DI
	MOVQ   strip+8(FP), SI
	MOVQ   x+16(FP), DX
	MOVQ   n+24(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1

loop:
	VBROADCASTSD (DX), Y2
	VFMADD231PD  (SI), Y2, Y0
	VFMADD231PD  32(SI), Y2, Y1
	ADDQ         $64, SI
	ADDQ         $8, DX
	DECQ         CX
	JNZ          loop

	VMOVUPD Y0, (DI)
	VMOVUPD Y1, 32(DI)
	VZEROUPPER
	RET

// func subtractTransposedAVX2(x, strip *float64, y *[8]float64, n int)
TEXT ·subtractTransposedAVX2(SB), NOSPLIT, $0-32
	MOVQ    x+0(FP), DI
	MOVQ    strip+8(FP), SI
	MOVQ    y+16(FP), DX
	MOVQ    n+24(FP), CX
	VMOVUPD (DX), Y0
	VMOVUPD 32(DX), Y1

loop:
	VMULPD       (SI), Y0, Y2
	VFMADD231PD  32(SI), Y1, Y2
	VEXTRACTF128 $1, Y2, X3
	VADDPD       X3, X2, X2
	VUNPCKHPD    X2, X2, X3
	VADDSD       X3, X2, X2
	VMOVSD       (DI), X3
	VSUBSD       X2, X3, X3
	VMOVSD       X3, (DI)
	ADDQ         $64, SI
	ADDQ         $8, DI
	DECQ         CX
	JNZ          loop

	VZEROUPPER
	RET

// STRIP adds one column of the strip a, times the four elements of b, to a tile.
#define STRIP(offset, t0, t1, t2, t3) \
	VMOVUPD          offset(SI), Z8;         \
	VFMADD231PD.BCST (offset+0)(DX), Z8, t0;  \
	VFMADD231PD.BCST (offset+8)(DX), Z8, t1;  \
	VFMADD231PD.BCST (offset+16)(DX), Z8, t2; \
	VFMADD231PD.BCST (offset+24)(DX), Z8, t3

// Even and odd columns have a tile each, or the additions would wait for each other.
//
// func productAVX512(t *Tile, a, b *float64, depth int)
TEXT ·productAVX512(SB), NOSPLIT, $0-32
	MOVQ   t+0(FP), DI
	MOVQ   a+8(FP), SI
	MOVQ   b+16(FP), DX
	MOVQ   depth+24(FP), CX
	VXORPD Y0, Y0, Y0
	VXORPD Y1, Y1, Y1
	VXORPD Y2, Y2, Y2
	VXORPD Y3, Y3, Y3
	VXORPD Y4, Y4, Y4
	VXORPD Y5, Y5, Y5
	VXORPD Y6, Y6, Y6
	VXORPD Y7, Y7, Y7
	JMP    test

pair:
	STRIP(0, Z0, Z1, Z2, Z3)
	STRIP(64, Z4, Z5, Z6, Z7)
	ADDQ $128, SI
	ADDQ $128, DX
	SUBQ $2, CX

test:
	CMPQ CX, $1
	JGT  pair
	JLT  done
	STRIP(0, Z0, Z1, Z2, Z3)

done:
	VADDPD  Z4, Z0, Z0
	VADDPD  Z5, Z1, Z1
	VADDPD  Z6, Z2, Z2
	VADDPD  Z7, Z3, Z3
	VMOVUPD Z0, (DI)
	VMOVUPD Z1, 64(DI)
	VMOVUPD Z2, 128(DI)
	VMOVUPD Z3, 192(DI)
	VZEROUPPER
	RET
