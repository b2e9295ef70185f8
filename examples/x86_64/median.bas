# A routine that C calls, and that calls the C library, which calls it back. main.c is its caller.
#
#     bas build examples/x86_64/median.bas -o median.o
#     cc examples/x86_64/main.c median.o -o median

.triple; arch "x86_64"; os "linux"
.import; :qsort; :printf
.export :median

.section ".text"; type vs; align $16

# double median(double *values, size_t count): sorts the values, prints their range and gives their median.
# The count is at least 1.
:median
    push rbx
    push rbp
    sub rsp, $8                         # calls need rsp at a multiple of 16
    mov rbx, rdi
    mov rbp, rsi
    mov edx, $8
    lea rcx, [:compare]
    call @qsort

    lea rdi, [:format]
    mov rsi, rbp
    movsd xmm0, [rbx]
    movsd xmm1, [rbx, rbp*$8, $-8]
    mov eax, $2                         # a variadic callee is told how many vector registers hold arguments
    call @printf

    lea rax, [rbp, $-1]                 # the two middle values, which are one if the count is odd
    shr rax, $1
    shr rbp, $1
    movsd xmm0, [rbx, rax*$8]
    addsd xmm0, [rbx, rbp*$8]
    mulsd xmm0, [:half]
    add rsp, $8
    pop rbp
    pop rbx
    ret

# int compare(const double *a, const double *b)
:compare
    xor eax, eax
    movsd xmm0, [rdi]
    ucomisd xmm0, [rsi]
    set|a al
    sbb eax, $0
    ret

.section ".rodata"; type ro; align $8
:half    .b8 $x3FE0000000000000
:format  .b "%zu values from %g to %g\n\0"
