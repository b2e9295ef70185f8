# result = result / right, in 16 bits. The remainder grows in `left`.
.export :_divide16

:_divide16
    lda $0
    sta [!left]
    sta [!left+$1]
    ldx $16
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
