//go:build !purego

#include "textflag.h"

// LANE lowers the eight minima in least by the hashes of the value in Y12.
#define LANE(scale, shift, least) \
	VPMULLD scale, Y12, Y13; \
	VPADDD  shift, Y13, Y13; \
	VPMINUD Y13, least, least

// func minimaAVX2(b *block, values []uint32, least *[lanes]uint32)
TEXT ·minimaAVX2(SB), NOSPLIT, $0-40
	MOVQ b+0(FP), AX
	MOVQ values_base+8(FP), SI
	MOVQ values_len+16(FP), CX
	MOVQ least+32(FP), DI

	VMOVDQU  0(AX), Y0
	VMOVDQU  32(AX), Y1
	VMOVDQU  64(AX), Y2
	VMOVDQU  96(AX), Y3
	VMOVDQU  128(AX), Y4
	VMOVDQU  160(AX), Y5
	VMOVDQU  192(AX), Y6
	VMOVDQU  224(AX), Y7
	VPCMPEQD Y8, Y8, Y8
	VPCMPEQD Y9, Y9, Y9
	VPCMPEQD Y10, Y10, Y10
	VPCMPEQD Y11, Y11, Y11

	TESTQ CX, CX
	JZ    done

next:
	VPBROADCASTD (SI), Y12
	LANE(Y0, Y4, Y8)
	LANE(Y1, Y5, Y9)
	LANE(Y2, Y6, Y10)
	LANE(Y3, Y7, Y11)
	ADDQ $4, SI
	DECQ CX
	JNZ  next

done:
	VMOVDQU Y8, 0(DI)
	VMOVDQU Y9, 32(DI)
	VMOVDQU Y10, 64(DI)
	VMOVDQU Y11, 96(DI)
	VZEROUPPER
	RET
