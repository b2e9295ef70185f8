# result = result / right, in 32 signed bits, truncated toward zero.
.import; :_divide32
.export :_signed32

:_signed32
    lda [!result+$3]
    eor [!right+$3]
    php                             # N is the sign of the quotient
    ldx !right
    jsr :magnitude
    ldx !result
    jsr :magnitude
    jsr @_divide32
    ldx !result
    plp
    bmi :negate
:done
    rts
:magnitude                          # of the number at the zero-page address in X
    lda [$3, x]
    bpl :done
:negate
    sec
    lda $0; sbc [$0, x]; sta [$0, x]
    lda $0; sbc [$1, x]; sta [$1, x]
    lda $0; sbc [$2, x]; sta [$2, x]
    lda $0; sbc [$3, x]; sta [$3, x]
    rts
