# result = result / right, in 16 signed bits, truncated toward zero.
.import; :_divide16
.export :_signed16

:_signed16
    lda [!result+$1]
    eor [!right+$1]
    php                             # N is the sign of the quotient
    ldx !right
    jsr :magnitude
    ldx !result
    jsr :magnitude
    jsr @_divide16
    ldx !result
    plp
    bmi :negate
:done
    rts
:magnitude                          # of the number at the zero-page address in X
    lda [$1, x]
    bpl :done
:negate
    sec
    lda $0; sbc [$0, x]; sta [$0, x]
    lda $0; sbc [$1, x]; sta [$1, x]
    rts
