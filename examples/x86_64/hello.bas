# Greets the world on x86-64 Linux.
#
#     bas run examples/x86_64/hello.bas

.triple; arch "x86_64"; os "linux"
.const write $1; exit $60; stdout $1

.export :start
:start
    mov eax, !write
    mov edi, !stdout
    lea rsi, [:message]
    mov edx, :end-:message
    syscall

    mov eax, !exit
    xor edi, edi
    syscall

:message
    .b "Hello, world!\n"
:end
