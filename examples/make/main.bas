# Prints the text that banner.bas holds.
.triple; arch "x86_64"; os "linux"
.import; :banner; :banner_end
.export :start
.const write $1; exit $60; stdout $1

:start
    mov eax, !write
    mov edi, !stdout
    lea rsi, [@banner]
    mov edx, @banner_end-@banner
    syscall
    mov eax, !exit
    xor edi, edi
    syscall
