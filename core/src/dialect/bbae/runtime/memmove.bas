# Copies rdx bytes from rsi to rdi. They may overlap.
    mov rcx, rdx
    cmp rdx, $16
    j.b|b %>few
    mov rax, rdi
    sub rax, rsi
    cmp rax, rdx
    j.b|b %>down
    cmp rdx, $1024
    j.b|b %>up
    neg rax
    cmp rax, $64 # The string instruction is slow on a close overlap.
    j.b|b %>up
    movsb.rep
    ret

# Either way, the block that is stored last is loaded first.
%up movups xmm1, [rsi, rdx, $-16]
    sub rdx, $16
    xor ecx, ecx
%loop
    movups xmm0, [rsi, rcx]
    movups [rdi, rcx], xmm0
    add rcx, $16
    cmp rcx, rdx
    j|b %<loop
    movups [rdi, rdx], xmm1
    ret
%down
    movups xmm1, [rsi]
%loop
    movups xmm0, [rsi, rcx, $-16]
    movups [rdi, rcx, $-16], xmm0
    sub rcx, $16
    cmp rcx, $16
    j|a %<loop
    movups [rdi], xmm1
    ret

# Fewer than 16 bytes are all loaded before any is stored.
%few
    cmp edx, $8
    j.b|b %>few
    mov rax, [rsi]
    mov rcx, [rsi, rdx, $-8]
    mov [rdi], rax
    mov [rdi, rdx, $-8], rcx
    ret
%few
    cmp edx, $4
    j.b|b %>few
    mov eax, [rsi]
    mov ecx, [rsi, rdx, $-4]
    mov [rdi], eax
    mov [rdi, rdx, $-4], ecx
    ret
%few
    cmp edx, $1
    j.b|b %>done
    mov al, [rsi]
    j.b|e %>few
    mov cx, [rsi, rdx, $-2]
    mov [rdi, rdx, $-2], cx
%few
    mov [rdi], al
%done
    ret
