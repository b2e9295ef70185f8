# C's exit, for a program with no C library.
.export :exit

.section ".text"; type vs
:exit
    mov eax, $231                   # exit_group
    syscall
