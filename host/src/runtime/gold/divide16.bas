# result = result / right, in 16 bits. The remainder grows in `left`.
.export :_divide16

:_divide16
    ldx $16
    lda [!right+$1]
    beq :narrow
    lda [!result+$1]                # A divisor of 256 or more takes nothing in the first eight rounds.
    sta [!left]
    lda [!result]
    sta [!result+$1]
    lda $0
    sta [!result]
    sta [!left+$1]
    ldx $8
%round
    asl [!result]; rol [!result+$1]
    rol [!left]; rol [!left+$1]
    lda [!left]; sec; sbc [!right]; tay
    lda [!left+$1]; sbc [!right+$1]
    bcc %>next
    sty [!left]
    sta [!left+$1]
    inc [!result]
%next
    dex
    bne %<round
    rts

:narrow                             # The remainder fits in A and the carry.
    asl [!result]; rol [!result+$1]
    rol
    bcs %>subtract
    cmp [!right]
    bcc %>next
%subtract
    sbc [!right]
    inc [!result]
%next
    dex
    bne :narrow
    rts
