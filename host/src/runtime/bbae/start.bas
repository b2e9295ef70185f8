# Calls the last !initializers addresses of .init_array in order, then main, and exits with its result.
.import; :main
.export :__bbae_start

.section ".text"; type vs
:__bbae_start
    xor ebp, ebp
    mov rbx, $-8*!initializers
    jmp.b %>test
%next
    lea rax, [:end]
    call [rax, rbx]
    add rbx, $8
%test
    test rbx, rbx
    j|ne %<next

    mov edi, [rsp]                  # argc
    lea rsi, [rsp, $8]              # argv
    lea rdx, [rsi, rdi*$8, $8]      # envp
    call @main
    mov edi, eax
    mov eax, $231                   # exit_group
    syscall

.section ".init_array"; type rw; align $8
:end
