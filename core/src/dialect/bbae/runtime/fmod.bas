# xmm0 modulo xmm1, exactly. Each is a whole significand times a power of 2, so this is long division.
    movq rax, xmm0
    movq rsi, xmm1
    mov r8, rax
    btr rax, $63
    btr rsi, $63
    xor r8, rax # the sign
    mov rdx, $x7FF0000000000000
    lea rcx, [rsi, $-1]
    cmp rcx, rdx
    j.b|b %>next
%undefined # by 0 or a NaN, or of an infinity or a NaN
    mulsd xmm0, xmm1
    divsd xmm0, xmm0
    ret
%next
    cmp rax, rdx
    j|ae %<undefined
    cmp rax, rsi
    j|b %>done
    call %>split
    mov r9, rcx
    xchg rax, rsi
    call %>split
    xchg rax, rsi
    sub r9, rcx
    lea rdi, [rcx, $1]

# Each round shifts in up to 63 of the r9 zeros that the dividend has more.
%loop
    mov ecx, $63
    cmp r9, rcx
    cmov|b ecx, r9d
    xor edx, edx
    shld rdx, rax, cl
    shl rax, cl
    mov r10, rax
    mov rax, rdx
    xor edx, edx
    div rsi
    mov rax, r10
    div rsi
    mov rax, rdx
    sub r9, rcx
    j|ne %<loop

# Two steps scale it back, as 2^-1074 is no normal number.
    cvtsi2sd xmm0, rax
    mov rax, $x3CB0000000000000
    movq xmm1, rax
    mulsd xmm0, xmm1
    shl rdi, $52
    movq xmm1, rdi
    mulsd xmm0, xmm1
    movq xmm1, r8
    orps xmm0, xmm1
%done
    ret

# Leaves the significand in rax, and its biased exponent less 1 in rcx.
%split
    mov rcx, rax
    shr rcx, $52
    sub rcx, $1
    adc rcx, $0
    mov rdx, rcx
    shl rdx, $52
    sub rax, rdx
    ret
