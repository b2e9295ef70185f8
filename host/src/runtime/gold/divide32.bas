# result = result / right, in 32 bits. The remainder grows in `left`.
.export :_divide32

:_divide32
    lda $0
    sta [!left]
    sta [!left+$1]
    sta [!left+$2]
    sta [!left+$3]
    ldx $32
%round
    asl [!result]; rol [!result+$1]; rol [!result+$2]; rol [!result+$3]
    rol [!left]; rol [!left+$1]; rol [!left+$2]; rol [!left+$3]
    lda [!left]; cmp [!right]
    lda [!left+$1]; sbc [!right+$1]
    lda [!left+$2]; sbc [!right+$2]
    lda [!left+$3]; sbc [!right+$3]
    bcc %>next
    lda [!left]; sbc [!right]; sta [!left]
    lda [!left+$1]; sbc [!right+$1]; sta [!left+$1]
    lda [!left+$2]; sbc [!right+$2]; sta [!left+$2]
    lda [!left+$3]; sbc [!right+$3]; sta [!left+$3]
    inc [!result]
%next
    dex
    bne %<round
    rts
