# result = left * right, in 32 bits. It stops when `right` has no more bits.
.export :_multiply32

:_multiply32
    lda $0
    sta [!result]
    sta [!result+$1]
    sta [!result+$2]
    sta [!result+$3]
%round
    lsr [!right+$3]
    ror [!right+$2]
    ror [!right+$1]
    ror [!right]
    bcc %>double
    clc
    lda [!result]; adc [!left]; sta [!result]
    lda [!result+$1]; adc [!left+$1]; sta [!result+$1]
    lda [!result+$2]; adc [!left+$2]; sta [!result+$2]
    lda [!result+$3]; adc [!left+$3]; sta [!result+$3]
%double
    asl [!left]
    rol [!left+$1]
    rol [!left+$2]
    rol [!left+$3]
    lda [!right]
    ora [!right+$1]
    ora [!right+$2]
    ora [!right+$3]
    bne %<round
    rts
