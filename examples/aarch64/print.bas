# Decimal output, for wc.bas.
.triple; arch "arm64v8"; os "linux"
.const stdout $1; write $64; zero $x30
.export :print

# Writes the number x0 and then the byte w1. The digits are laid out on the stack, last first.
:print
    mov x5, sp
    sub sp, sp, $32
    mov x2, x5
    strb w1, [x2, $-1]!
    mov x3, $10
%digit
    udiv x4, x0, x3
    msub x0, x4, x3, x0
    add w0, w0, !zero
    strb w0, [x2, $-1]!
    mov x0, x4
    cbnz x0, %<digit

    mov x0, !stdout
    mov x1, x2
    sub x2, x5, x1
    mov x8, !write; svc $0
    mov sp, x5
    ret
