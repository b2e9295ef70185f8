# result = result / right, in 8 bits. The remainder grows in A.
.export :_divide8

:_divide8
    lda $0
    ldx $8
%round
    asl [!result]
    rol
    cmp [!right]
    bcc %>next
    sbc [!right]
    inc [!result]
%next
    dex
    bne %<round
    rts
