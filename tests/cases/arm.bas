# A32. The bytes of single instructions are those of GNU as 2.40; those with labels follow from Arm's manual.

--cpu arm
# Modifiers and predicates
add.s|eq r0, r1, r2, lsl $2              ==> 02019100
ldr.s.h|hs r3, [r4, $-2]!                ==> f2307421
vadd.f64|lo d17, d1, d30                 ==> 2e1b713e
mov|al r0, r1                            ==> 0100a0e1
ret|ne                                   ==> 1eff2f11
add|nv r0, r1                            ==> error not with `|nv`
addeq r0, r1                             ==> error `add|eq`
ldreqb r0, [r1]                          ==> error `ldrb|eq`
vaddeq.f64 d0, d1, d2                    ==> error `vadd.f64|eq`
vadd d0, d1, d2                          ==> error `vadd.f32` or `vadd.f64`
dmb|eq                                   ==> error takes no condition
blx|eq $+8                               ==> error takes no condition

# A constant that only the opposite instruction can hold
add r0, r1, $-1                          ==> 010041e2
subs r2, $-256                           ==> 012c92e2
cmp r0, $-1                              ==> 010070e3
cmn r0, $xFFFFFF00                       ==> 010c50e3
and r0, r1, $xFFFFFF00                   ==> ff00c1e3
bics r0, r1, $-2                         ==> 010011e2
adc r0, r1, $-1                          ==> 0000c1e2
mov r0, $-1                              ==> 0000e0e3
mvn r0, $xFFFF00FF                       ==> ff0ca0e3
mov r0, $x1234                           ==> 340201e3
add r0, r1, $x80000000                   ==> 020181e2
add r0, pc, $xF0000000                   ==> 01024fe2
mov r0, $1, $30                          ==> 010fa0e3
mov r0, $x12345                          ==> error `movw`
movs r0, $x1234                          ==> error 4660
orr r0, r0, $-2                          ==> error -2
mov r0, $x100000000                      ==> error 4294967296

# Shifts
mov r0, r1, lsr $32                      ==> 2100a0e1
asr r0, $32                              ==> 4000a0e1
ror r0, r1, $0                           ==> 0100a0e1
add r0, r1, r2, rrx                      ==> 620081e0
lsl r0, r1, $32                          ==> error 31
lsr r0, r1, $33                          ==> error 32
lsr r0, r1, $+1                          ==> error sign
add r0, r1, r2, lsl pc                   ==> warning unpredictable
pkhtb r0, r1, r2                         ==> 110082e6
pkhtb r0, r1, r2, asr $0                 ==> error 32
bfi r0, r1, $8, $24                      ==> 1104dfe7
ubfx r0, r1, $8, $24                     ==> 5104f7e7
ubfx r0, r1, $8, $25                     ==> error 32 bits

# Multiplication
mul r0, r1                               ==> 910000e0
sdiv r0, r1                              ==> 10f110e7
mul pc, r0, r1                           ==> error `pc` cannot stand here
umull r0, r0, r1, r2                     ==> warning both of its halves

# Loads and stores
ldr r0, [r1, $-0]                        ==> 000011e5
ldrh r0, [r1], $-0                       ==> b00051e0
vldr d0, [r1, $-0]                       ==> 000b11ed
ldr r0, [r1, -r2, asr $32]!              ==> 420031e7
str r0, [r1], +r2                        ==> 020081e6
ldrd r2, [r0, $255]                      ==> df2fc0e1
ldr pc, [sp], $4                         ==> 04f09de4
ldrb pc, [r0]                            ==> error `pc` cannot stand here
ldr r0, [pc], $4                         ==> error written back to `pc`
ldr pc, [pc, $2]                         ==> error multiple of 4
ldr r0, [r0], $4                         ==> warning written back
ldrd r0, r1, [r1, $8]!                   ==> warning written back
ldrd r0, r1, [r2, r1]                    ==> warning also loaded
ldrd r1, r2, [r0]                        ==> error even register
ldrd r0, r2, [r4]                        ==> error the register after
strex r0, r0, [r1]                       ==> error register of its own
strexd r1, r0, [r2]                      ==> error register of its own
swp r0, r1, [r2]                         ==> warning `ldrex`

# Lists
push {r4}                                ==> 04402de5
push {sp}                                ==> 00202de9
pop {pc}                                 ==> 04f09de4
push {r4-r7, lr}                         ==> f0402de9
stmdb sp!, {r4}                          ==> 10002de9
ldm sp!, {r0-pc}^                        ==> warning written back
ldm sp!, {r0-r3, pc}^                    ==> 0f80fde8
stm r0!, {r0, r1}                        ==> 0300a0e8
stm r1!, {r0, r1}                        ==> warning written back
ldm r0!, {r1}^                           ==> warning beside `^`
push {r1, r2, r1}                        ==> warning twice
vpush {d8-d15}                           ==> 108b2ded
vldmia r0!, {s1, s2}                     ==> 020af0ec
vpush {d0, d2}                           ==> error follow one another
vpush {s31-s0}                           ==> error follow one another
vpush {d0-d16}                           ==> error at most 16

# Floating point
vmov.f32 s1, $-0.125                     ==> 000afcee
vmov.f64 d0, $31.0                       ==> 0f0bb3ee
vmov.f32 s0, $2                          ==> 000ab0ee
vmov.f32 s0, $0.0                        ==> error `vldr`
vcmp.f32 s3, $0.0                        ==> 401af5ee
vcmp.f32 s3, $1.0                        ==> error `$0.0`
vcvt.s16.f32 s0, s0, $0                  ==> 480abeee
vcvt.f64.u32 d0, d0, $32                 ==> c00bbbee
vcvt.s16.f32 s0, s0, $17                 ==> error 0 to 16
vmov.32 d17[1], r2                       ==> 902b21ee
vmov r0, r1, s4, s5                      ==> 120a51ec
vmov r0, r0, d0                          ==> warning both of its halves

# The system
msr spsr_xfc, r0                         ==> 00f06be1
msr cpsr_cc, r0                          ==> error cpsr_cc
srsdb $19!                               ==> 13056df9
cpsid fi, $19                            ==> d3000ef1
mrc p15, $0, apsr_nzcv, c7, c10, $3      ==> 7aff17ee
ldc p14, c5, [r0], {$7}                  ==> 075e90ec
mrrc p15, $0, r0, r0, c2                 ==> error register of its own

# Labels, and numbers that arrive later

:back .b4 $0
ldr r0, :back; ldr r1, [:back]; ldr r2, [pc, :back]
==> 00000000 0c001fe5 10101fe5 14201fe5

ldr r0, :l; ldrh r1, :l; vldr s0, [pc, :l]; adr r2, :l
:l
==> 08009fe5 b410dfe1 000a9fed 04204fe2

b|eq :l; bl :l; blx :l+$2
:l
==> 0100000a 000000eb fffffffb

mov r0, :b-:a
:a nop
:b
==> 040000e3 00f020e3

:a nop
:b mov r0, :b-:a
==> 00f020e3 0400a0e3

lsr r0, r1, :b-:a
:a nop
:b
==> error@1 known
