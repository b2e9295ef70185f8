# Armv6-M. The bytes of single instructions are those of GNU as 2.40, except that of `nop`. It and those with labels
# follow from Arm's manual.

--cpu thumb
# Modifiers and predicates
add.s r0, r1, $1                         ==> 481c
b|ne $-4                                 ==> fcd1
b|al $+4                                 ==> 00e0
bne $-4                                  ==> fcd1
nop                                      ==> 00bf
bl|e $+4                                 ==> error `bl|e`
b|lx r0                                  ==> error `b|lx`
adds|eq r0, $1                           ==> error not with `|eq`

# The choice between encodings
adds r0, r0, $1                          ==> 0130
adds r0, $-200                           ==> c838
subs r0, r1, $-7                         ==> c81d
adds r0, r1                              ==> 4018
sub sp, sp, $-508                        ==> 7fb0
add r8, r1, r8                           ==> 8844
add r1, sp, $1020                        ==> ffa9
ands r0, r1, r0                          ==> 0840
muls r0, r0, r1                          ==> 4843
cmp r0, r1                               ==> 8842
cmp r0, r8                               ==> 4045
mov r0, r1                               ==> 0846
movs r0, r1                              ==> 0800
movs r0, r1, asr $32                     ==> 0810
lsrs r0, r1, $0                          ==> 0800
lsrs r0, $32                             ==> 0008
rsbs r0, $0                              ==> 4042
adds r0, r1, $8                          ==> error -7
add sp, $2                               ==> error multiple of 4
lsrs r0, r1, $33                         ==> error 32
bics r0, r1, r0                          ==> error the destination again
mov r0, $1                               ==> error `movs`
adds r8, $1                              ==> error low register
adds r0, r8                              ==> error low register
lsls r8, $1                              ==> error low register
cmp r8, $1                               ==> error low register
and r0, r1                               ==> error `ands`
ldr r0, [r1, $-4]                        ==> error 124
ldrb r0, [sp]                            ==> error low register

# Lists
push {r4-r7, lr}                         ==> f0b5
pop {r0, pc}                             ==> 01bd
ldm r0!, {r1, r2}                        ==> 06c8
ldm r1, {r1, r2}                         ==> 06c9
ldm r0, {r1}                             ==> 0168
stm r0!, {r0, r1}                        ==> 03c0
stm r1!, {r0, r1}                        ==> warning lowest
push {r1, r1}                            ==> warning twice
push {r4-r8}                             ==> error `r0` to `r7` and `lr`
pop {r0, lr}                             ==> error `r0` to `r7` and `pc`
ldm r0!, {r0, r1}                        ==> error leave out the `!`
ldm r0, {r1, r2}                         ==> error write `!`

# The system
mrs r8, primask                          ==> eff31088
msr control, r0                          ==> 80f31488
dmb ish                                  ==> bff35b8f
cpsid i                                  ==> 72b6

# Labels, and numbers that arrive later

ldr r0, :l; ldr r1, [:l]; ldr r2, [pc, :l]; adr r3, :l
:l
==> 0148 0149 004a 00a3

bl :l; b|eq :l; b :l
:l
==> 00f002f8 00d0 ffe7
bl $+16777218; bl $-16777212             ==> fff3ffd7 00f400d0

adds r0, :b-:a
:a nop
:b
==> 0230 00bf

ldr r0, :l; nop; nop
:l
==> error@1 multiple of 4
