# The bytes are from the opcode tables of the CPUs.
--cpu z80
jp|c $x1234; jp c, $x1234; ret|m        ==> da3412 da3412 f8
ld a, [ix]; ld a, [iy, $-1]             ==> dd7e00 fd7eff
sub a, b; sub b                         ==> 90 90
ld a, $255; ld a, $-128                 ==> 3eff 3e80
ld a, $+128                             ==> error -128 to 127
jr $2                                   ==> error needs a sign
jp $+2                                  ==> error takes no sign
jr|pe $+2                               ==> error `nz`, `z`, `nc` or `c`
im $3                                   ==> error 0, 1 or 2
rst $7                                  ==> error multiple of 8
add ix, iy                              ==> error the same index register
ldh a, [c]                              ==> error it exists on `sm83`

    rst :vector
    bit :vector-:last, [ix, :vector-:first]
:first
    .skip $2
:last
    nop
:vector
==> cf ddcb034e 0000 00

--cpu sm83
stop; ldh [$xFF00], a; ld hl, sp, $-2   ==> 1000 e000 f8fe
ldh a, [$x40]                           ==> error 65280 to 65535
adc hl, bc                              ==> error it exists on `z80`
ld ix, $0                               ==> error it exists on `z80`

--cpu 6502
lda [$xFF]; lda [$x100]; lda.w [$0]     ==> a5ff ad0001 ad0000
b|eq $+2; asl; asl a                    ==> f000 0a 0a
stx.w [$1, y]                           ==> error no encoding with a 16-bit address
sta $1                                  ==> error no such addressing mode
jmp [$x10FF]                            ==> warning the same page
