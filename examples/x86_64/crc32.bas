# Prints the CRC-32 of each file, as zip, gzip and PNG compute it. With no file it reads standard input.
# A static program for x86-64 Linux, with no C library.
#
#     bas build examples/x86_64/crc32.bas -o crc32
#     ./crc32 FILE...

.triple; arch "x86_64"; os "linux"
.const read $0; write $1; open $2; close $3; exit $60
.const stdin $0; stdout $1; stderr $2
.const polynomial $xEDB88320; buffer_size $x10000

.export :start
.section "code"; type vs; align $16

# rbx: the name of the file.  r12d: the exit status.  The stack holds the arguments that are left, then a zero.
:start
    call :fill_table
    xor r12d, r12d
    pop rax                             # the count of arguments
    pop rbx                             # the program's own name
    cmp rax, $1
    j|a %>next
    lea rbx, [:dash]
    mov edi, !stdin
    call :report
    jmp :finish
%next
    pop rbx
    test rbx, rbx
    j|z :finish
    mov eax, !open
    mov rdi, rbx
    xor esi, esi                        # to read only
    syscall
    mov edi, eax                        # an error is no descriptor, so the first read will fail too
    call :report
    jmp %<next

:finish
    mov eax, !exit
    mov edi, r12d
    syscall

# Gives each byte its entry in :table.
:fill_table
    lea rdi, [:table]
    xor edx, edx
%entry
    mov eax, edx
    mov ecx, $8
%bit
    shr eax, $1
    j.b|nc %>clear
    xor eax, !polynomial
%clear
    loop %<bit
    stos.d
    inc dl
    j|nz %<entry
    ret

# Reads and closes descriptor edi, then prints its line or a complaint. Keeps rbx.
:report
    lea r8, [:table]
    mov r9d, $-1                        # the CRC so far, inverted
%read
    mov eax, !read
    lea rsi, [:buffer]
    mov edx, !buffer_size
    syscall
    test rax, rax
    j|le %>end
%byte
    movzx.b edx, [rsi]
    xor dl, r9b
    shr r9d, $8
    xor r9d, [r8, rdx*$4]
    inc rsi
    dec eax
    j|nz %<byte
    jmp %<read
%end
    mov r10, rax
    mov eax, !close
    syscall
    test r10, r10
    j|s :complain

    not r9d
    lea r8, [:digits]
    mov rdi, rsi
    mov ecx, $8
%digit
    rol r9d, $4
    mov eax, r9d
    and eax, $15
    mov al, [r8, rax]
    stos.b
    loop %<digit
    mov.d [rdi], $x2020                 # two blanks and the end of the text
    mov edi, !stdout
    jmp :print_line

:complain
    mov r12d, $1
    mov edi, !stderr
    lea rsi, [:complaint]

# Writes the texts at rsi and rbx to descriptor edi, then a newline.
:print_line
    call :print
    mov rsi, rbx
    call :print
    lea rsi, [:newline]

# Writes the text at rsi, which ends in a zero, to descriptor edi.
:print
    mov rdx, $-1
%measure
    inc rdx
    cmp.b [rsi, rdx], $0
    j|ne %<measure
%write
    mov eax, !write
    syscall
    test rax, rax
    j|s %>failed
    add rsi, rax
    sub rdx, rax
    j|nz %<write
    ret
%failed
    mov r12d, $1
    jmp :finish

.section "text"; type ro
:digits     .b "0123456789abcdef"
:complaint  .b "crc32: cannot read \0"
:dash       .b "-\0"
:newline    .b "\n\0"

.section "space"; type wr; align $16
:table      .skip $1024
:buffer     .skip !buffer_size
