# The bytes are those of GNU as and ld 2.40.
--cpu aarch64

# Choices of encoding.
add x0, x1, $4095                               ==> 20fc3f91
add x0, x1, $x5000                              ==> 20144091
add w0, w1, $-1                                 ==> 20040051
cmp x0, $-4096                                  ==> 1f0440b1
cmn x0, $xffffffffffffffff                      ==> 1f0400f1
sub sp, sp, $1, lsl $12                         ==> ff0740d1
add x0, x1, x2, lsl $3                          ==> 200c028b
add x0, sp, x2, lsl $3                          ==> e06f228b
cmp wsp, w2                                     ==> ff43226b
mov x0, sp                                      ==> e0030091
mov x0, xzr                                     ==> e0031faa
mov w0, $xffff0000                              ==> e0ffbf52
mov x0, $xffffffffffff1234                      ==> 60b99d92
mov w0, $-2                                     ==> 20008012
mov x0, $x5555555555555555                      ==> e0f300b2
mov sp, $1                                      ==> ff0340b2
bic w0, w1, $xf                                 ==> 206c1c12
lsl w0, w1, $0                                  ==> 207c0053
lsl x0, x1, $63                                 ==> 200041d3
ror x0, x1, $7                                  ==> 201cc193
ubfx x0, x1, $60, $4                            ==> 20fc7cd3
bfi w0, w1, $8, $24                             ==> 205c1833
uxtb x0, w1                                     ==> 201c0053
uxtw x0, w1                                     ==> e003012a
cinc x0, x1, lt                                 ==> 20a4819a
ldr x0, [x1, $8]                                ==> 200440f9
ldr x0, [x1, $9]                                ==> 209040f8
ldr q0, [x1, $-16]                              ==> 2000df3c
ldrb w0, [x1, x2]                               ==> 20686238
ldr.b w0, [x1, x2, lsl $0]                      ==> 20786238
ldrh w0, [x1, w2, sxtw $0]                      ==> 20c86278
stp fp, lr, [sp, $-16]!                         ==> fd7bbfa9
casp x30, xzr, x2, x3, [sp]                     ==> e27f3e48
prfm pstl2strm, [x0, $1]                        ==> 131080f8
B|EQ $+8                                        ==> 40000054
tbz x0, $63, $+4                                ==> 2000f8b6
fmov d0, $-0.1328125                            ==> 0030781e
fmov s0, $31                                    ==> 00f0271e
fcmp d0, $0.0                                   ==> 0820601e
movi v0.2d, $xff00ffff000000ff                  ==> 20e6056f
movi v0.16b, $-1                                ==> e0e7074f
mvni v0.4s, $1, msl $16                         ==> 20d4006f
mov v0.16b, v1.16b                              ==> 201ca14e
mul v0.8h, v1.8h, v15.h[7]                      ==> 20887f4f
sshr v0.2d, v1.2d, $64                          ==> 2004404f
fcadd v0.4s, v1.4s, v2.4s, $270                 ==> 20f4826e
ld3 {v0.h-v2.h}[5], [x0], $6                    ==> 0068df4d
ld4r {v31.2d, v0.2d, v1.2d, v2.2d}, [x0], $32   ==> 1fecff4d
st1 {v0.8b-v2.8b}, [x0], $24                    ==> 00609f0c
mrs x0, s3_7_c15_c10_7                          ==> e0fa3fd5
msr spsel, x0                                   ==> 004218d5
msr spsel, $1                                   ==> bf4100d5
tlbi vae1is, x0                                 ==> 208308d5

# Values that come later.
mov x0, :b-:a; nop
:a nop
:b
==> 800080d2 1f2003d5 1f2003d5
ldr x0, [x1, :b-:a]
:a nop; nop
:b
==> 200440f9 1f2003d5 1f2003d5
cbz x0, :a; tbnz w0, $1, :a; ldr d0, :a; adr x0, :a
:a b :a
==> 800000b4 60000837 4000005c 20000010 00000014
ldr x0, [:a]; ldr q1, [:a]; ldrsw x2, [:a]
:a prfm pldl1keep, [:a]
==> 60000058 4100009c 22000098 000000d8
shll v0.8h, v0.8b, $+8 ==> error takes no sign
movi v0.8b, $1, lsl $+0 ==> error takes no sign
adrp x0, $+x5000 ==> 200000b0
lsl x0, x1, :b-:a
:a nop
:b
==> error@1 known

--cpu aarch64 --base 0xffc
adrp x0, :a; add x0, x0, %.+:a[11-0]
:a
==> 000000b0 00100091

# Refusals.
--cpu aarch64
add x0, x1, $4097 ==> error 0 to 4095, that times 4096
add w0, w1, $xffffffff ==> error 0 to 4095
add x0, x1, $4096, lsl $0 ==> error out of range
add x0, sp, x1, lsl $5 ==> error from 0 to 4
add x0, xzr, $1 ==> error register 31 is the stack pointer
str sp, [x0] ==> error register 31 is the zero register
mov x0, $x12345 ==> error `movz` and `movk`
mov w0, $+x80000000 ==> error out of range
mov w0, $-x80000001 ==> error out of range
bic x0, x1, $5 ==> error run of ones
lsl x0, x1, $+1 ==> error no sign
ubfx x0, x1, $60, $5 ==> error must end within its register
cset w0, al ==> error other than `al`
ldr x0, [x1, $257] ==> error multiple of 8
ldr x0, [x1, $32768] ==> error 32760
ldr x0, [x1, $-257] ==> error -256 or more
ldr x0, [x1, x2, lsl $2] ==> error `$0` or `$3`
casp x1, x2, x4, x5, [x0] ==> error an even
casp x0, x2, x4, x5, [x0] ==> error the next register
ld1 {v0.4s}, [x0], $8 ==> error 16
ld1 {v0.4s, v2.4s}, [x0] ==> error consecutive
ld1 {v0.4s, v1.8h}, [x0] ==> error alike
mul v0.8h, v1.8h, v16.h[0] ==> error `v15.h`
fmov d0, $0.1 ==> error n from 16 to 31
fcmp d0, $-0.0 ==> error `$0.0`
movi v0.4s, $-1 ==> error 0 to 255
movi d0, $x12 ==> error 00 or ff
msr midr_el1, x0 ==> error can be written
mrs x0, s3_8_c1_c0_0 ==> error no register
b|l $+4 ==> error no instruction
ldr x0, [x0], $8 ==> warning written back
stp x1, x0, [x0, $16]! ==> warning written back
ldp d0, d0, [x1] ==> warning same register
stxp w0, x1, x0, [x2] ==> warning status register

# Versions and features.
.triple; arch "arm64v8"
fadd d0, d1, d2; paciasp ==> 2028621e 3f2303d5
.triple; arch "arm64v8"
crc32b w0, w1, w2 ==> error@2 crc
.triple; arch "arm64v8.0+lse"
swp x0, x1, [x2] ==> 418020f8
.triple; arch "aarch64v8.1"
crc32b w0, w1, w2; cas x0, x1, [x2] ==> 2040c21a 417ca0c8
.triple; arch "arm64v8.2"
retaa ==> error@2 v8.3
.triple; arch "arm64v8.6"
add d0, d1, d2 ==> error@2 neon
.triple; arch "arm64v8+crypto"
aese v0.16b, v1.16b; add d0, d1, d2 ==> 2048284e 2084e25e
.triple; arch "arm64v8+crypto"
sm4e v0.4s, v1.4s ==> error@2 v8.2
.triple; arch "arm64+tme"
tcommit; sb ==> 7f3003d5 ff3003d5
.triple; arch "arm64+neon"
tcommit ==> error@2 tme
.triple; arch "arm64v8.7" ==> error@1
.triple; arch "arm64v8+sve" ==> error@1
.triple; arch "arm64v8+" ==> error@1
