# result = left * right, in 16 bits. It stops when `right` has no more bits.
.export :_multiply16

:_multiply16
    lda $0
    sta [!result]
    sta [!result+$1]
%round
    lsr [!right+$1]
    ror [!right]
    bcc %>double
    clc
    lda [!result]; adc [!left]; sta [!result]
    lda [!result+$1]; adc [!left+$1]; sta [!result+$1]
%double
    asl [!left]
    rol [!left+$1]
    lda [!right]
    ora [!right+$1]
    bne %<round
    rts
