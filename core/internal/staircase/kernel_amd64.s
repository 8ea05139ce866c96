//go:build !purego

#include "textflag.h"

DATA  third<>(SB)/8, $0.3333333333333333
GLOBL third<>(SB), RODATA, $8
DATA  half<>(SB)/8, $0.5
GLOBL half<>(SB), RODATA, $8
DATA  one<>(SB)/8, $1.0
GLOBL one<>(SB), RODATA, $8

// func seriesAVX(mass float64, to, from, reciprocal, free *float64, n int) (series, quartic float64)
TEXT ·seriesAVX(SB), NOSPLIT, $0-64
	VBROADCASTSD mass+0(FP), Y0
	MOVQ         to+8(FP), SI
	MOVQ         from+16(FP), DI
	MOVQ         reciprocal+24(FP), R8
	MOVQ         free+32(FP), R9
	MOVQ         n+40(FP), CX
	VBROADCASTSD third<>(SB), Y1
	VBROADCASTSD half<>(SB), Y2
	VXORPD       Y3, Y3, Y3          // series
	VXORPD       Y4, Y4, Y4          // quartic
	XORQ         AX, AX

loop:
	VMOVUPD     (SI)(AX*8), Y5
	VSUBPD      (DI)(AX*8), Y5, Y5
	VMULPD      Y0, Y5, Y5
	VMULPD      (R8)(AX*8), Y5, Y5 // z
	VMULPD      Y5, Y5, Y6         // z²
	VMOVAPD     Y5, Y7
	VFMSUB213PD Y2, Y1, Y7         // z/3 - ½
	VFMADD213PD Y5, Y6, Y7         // z + z²(z/3 - ½)
	VMOVUPD     (R9)(AX*8), Y8
	VFMADD231PD Y8, Y7, Y3
	VMULPD      Y6, Y6, Y6         // z⁴
	VFMADD231PD Y8, Y6, Y4
	ADDQ        $4, AX
	CMPQ        AX, CX
	JLT         loop

	VHADDPD      Y4, Y3, Y3 // series and quartic, in each half
	VEXTRACTF128 $1, Y3, X4
	VADDPD       X4, X3, X3
	VMOVLPD      X3, series+48(FP)
	VMOVHPD      X3, quartic+56(FP)
	VZEROUPPER
	RET

// It rounds as shiftInGo does, so that a seed gives one path on every amd64.
// func shiftAVX(mass float64, to, from, reciprocal, marginal *float64, n int)
TEXT ·shiftAVX(SB), NOSPLIT, $0-48
	VBROADCASTSD mass+0(FP), Y0
	MOVQ         to+8(FP), SI
	MOVQ         from+16(FP), DI
	MOVQ         reciprocal+24(FP), R8
	MOVQ         marginal+32(FP), R9
	MOVQ         n+40(FP), CX
	VBROADCASTSD one<>(SB), Y1
	XORQ         AX, AX

loop:
	VMOVUPD (SI)(AX*8), Y2
	VSUBPD  (DI)(AX*8), Y2, Y2
	VMULPD  Y0, Y2, Y2
	VADDPD  (R9)(AX*8), Y2, Y2
	VMOVUPD Y2, (R9)(AX*8)
	VDIVPD  Y2, Y1, Y2
	VMOVUPD Y2, (R8)(AX*8)
	ADDQ    $4, AX
	CMPQ    AX, CX
	JLT     loop

	VZEROUPPER
	RET
