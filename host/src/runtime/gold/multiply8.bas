# A = left * right, in 8 bits. It stops when `right` has no more bits.
.export :_multiply8

:_multiply8
    lda $0
%round
    lsr [!right]
    bcc %>double
    clc
    adc [!left]
%double
    asl [!left]
    ldx [!right]
    bne %<round
    rts
