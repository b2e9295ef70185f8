# What the BASIC line runs. BASIC gets its zero page back after `main`. The host fills in the name of the main unit.
.extern; "{module}" :main
.export :_start

.section "start"; type vs
:_start
    ldx !end-!first
%save
    lda [!first-$1, x]
    sta [:saved-$1, x]
    dex
    bne %<save
    jsr @main
    ldx !end-!first
%restore
    lda [:saved-$1, x]
    sta [!first-$1, x]
    dex
    bne %<restore
    rts

.section "locals"; type wr
:saved
    .skip !end-!first
