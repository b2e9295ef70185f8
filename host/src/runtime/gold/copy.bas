# Copies as many bytes as `right` says from `source` to `target`. They may overlap.
.export :_copy

:_copy
    lda [!source]
    cmp [!target]
    lda [!source+$1]
    sbc [!target+$1]
    bcc %>down

# Upward: whole pages, then the rest.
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

# Downward: the rest, then whole pages.
%down
    lda [!source+$1]
    adc [!right+$1]
    sta [!source+$1]
    clc
    lda [!target+$1]
    adc [!right+$1]
    sta [!target+$1]
    ldx [!right+$1]
    ldy [!right]
    bne %>byte
%page
    txa
    beq %>done
    dex
    dec [!source+$1]
    dec [!target+$1]
%byte
    dey
    lda [[!source], y]
    sta [[!target], y]
    tya
    bne %<byte
    beq %<page
%done
    rts
