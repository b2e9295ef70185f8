# hex0 INPUT OUTPUT: turns pairs of hexadecimal digits into bytes, as stage0's program of that name does.
#
# `#` and `;` start a comment, which a line feed ends. Any other byte that is no digit is passed over.
#
#   ebx  the input                  r12b  the digits of this byte so far, after a 1
#   ebp  the output                 r13b  not 0 in a comment
#   r14  the next byte of input     r15   the end of what was read

.triple; arch "x86_64"; os "linux"

.const sys_read $0; sys_write $1; sys_open $2; sys_exit $60
.const create $x241             # O_WRONLY, O_CREAT and O_TRUNC
.const all_permissions $x1FF    # rwxrwxrwx, before the umask
.const buffer_size $4096

# In: the stack holds the number of arguments, then a pointer to each.
.export :start
:start
    pop rax
    cmp eax, $3
    jne.b :failed
    pop rax
    pop rdi
    xor esi, esi                # O_RDONLY
    mov eax, !sys_open
    syscall
    mov ebx, eax
    test ebx, ebx
    js.b :failed
    pop rdi
    mov esi, !create
    mov edx, !all_permissions
    mov eax, !sys_open
    syscall
    mov ebp, eax
    test ebp, ebp
    js.b :failed
    sub rsp, !buffer_size
    mov r12b, $1
    mov r13b, $0

:refill
    mov edi, ebx
    mov rsi, rsp
    mov edx, !buffer_size
    mov eax, !sys_read
    syscall
    mov r14, rsp
    lea r15, [rsp, rax]
    xor edi, edi
    test eax, eax
    jz.b :exit
    jns.b :next
:failed
    mov edi, $1
:exit
    mov eax, !sys_exit
    syscall

:start_comment
    mov r13b, al
:next
    cmp r14, r15
    je :refill
    mov al, [r14]
    inc r14
    cmp al, $x0A                # a line feed
    jne.b %>same_line
    mov r13b, $0
%same_line
    test r13b, r13b
    jnz :next
    cmp al, $x23                # #
    je :start_comment
    cmp al, $x3B                # ;
    je :start_comment
    lea ecx, [rax, $-x30]       # 0 to 9
    cmp cl, $10
    jb.b %>digit
    or al, $x20                 # a to f, in either case
    sub al, $x61
    cmp al, $6
    jae :next
    lea ecx, [rax, $10]
%digit
    shl r12b, $3
    add r12b, r12b              # the 1 comes out at the second digit
    lea r12d, [r12, rcx]
    jnc :next

    push r12
    mov edi, ebp
    mov rsi, rsp
    mov edx, $1
    mov eax, !sys_write
    syscall
    pop rdx
    mov r12b, $1
    cmp eax, $1
    je :next
    jmp :failed
