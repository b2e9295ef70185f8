# Copies as many bytes as `right` says from `source` to `target`: whole pages, then the rest.
.export :_copy

:_copy
    ldy $0
    ldx [!right+$1]
    beq %>test
%page
    lda [[!source], y]
    sta [[!target], y]
    iny
    bne %<page
    inc [!source+$1]
    inc [!target+$1]
    dex
    bne %<page
    beq %>test
%byte
    lda [[!source], y]
    sta [[!target], y]
    iny
%test
    cpy [!right]
    bne %<byte
    rts
