# Counts the lines, words and bytes of standard input: bas run wc.bas print.bas < FILE
.triple; arch "arm64v8"; os "linux"
.const stdin $0; read $63; exit $93; size $4096
.const tab $9; newline $10; return $13; space $32
.import; :print
.export :start

.section "code"; type vs
# x19 lines, x20 words, x21 bytes, w22 whether the last byte was in a word
:start
    mov x19, $0; mov x20, $0; mov x21, $0; mov w22, $0
%fill
    mov x0, !stdin
    adrp x1, :buffer
    add x1, x1, %.+:buffer[11-0]
    mov x2, !size
    mov x8, !read; svc $0
    cmp x0, $0
    b|eq %>report
    b|lt %>fail
    add x21, x21, x0
%byte
    ldrb w2, [x1], $1
    cmp w2, !newline
    cinc x19, x19, eq
    sub w3, w2, !tab                # The blanks are the space, and tab to return.
    cmp w2, !space
    ccmp w3, !return-!tab, $0, ne
    cset w3, hi
    bic w4, w3, w22                 # 1 where a word starts
    add x20, x20, x4
    mov w22, w3
    subs x0, x0, $1
    b|ne %<byte
    b %<fill
%report
    mov x0, x19; mov w1, !space; bl @print
    mov x0, x20; mov w1, !space; bl @print
    mov x0, x21; mov w1, !newline; bl @print
    mov x0, $0
    mov x8, !exit; svc $0
%fail
    mov x0, $1
    mov x8, !exit; svc $0

.section "buffer"; type wr
:buffer
    .skip !size
