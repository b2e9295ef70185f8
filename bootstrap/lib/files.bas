# Reads and writes whole files.

.triple; arch "x86_64"; os "linux"

.import; :culprit, :line, :fail                                                                     # fault.bas
.import; :heap_next, :allocate                                                                      # heap.bas
.export :output, :choose_output, :read_file, :write_output, :cannot_read, :write_all, :is_regular_file

.const sys_read $0; sys_write $1; sys_open $2; sys_close $3; sys_stat $4; sys_lstat $6; sys_unlink $87
.const sys_sigaction $13; file_too_large $25    # SIGXFSZ
.const interrupted $-4          # EINTR
.const read_only $0; create $x241   # O_WRONLY, O_CREAT and O_TRUNC
.const file_type $xF000; regular $x8000; mode_at $24
.const chunk $x10000

.section "state"; type wr
:status     .skip $144          # struct stat, which starts with the device and the inode
:output     .skip $8            # the path of the file to write
:identity   .skip $16           # its device and inode, if it exists

.section "code"
# Notes which file will be written, so that it is not taken for an input. In: rdi = its path.
:choose_output
    mov [:output], rdi
    call :is_regular_file
    jne.b %>done
    lea rdi, [:identity]
    movsq
    movsq
%done
    ret

# Fails if a file is the output. In: rdi = its path, which is kept.
:check_not_output
    call :is_regular_file
    jne.b %>done
    mov rax, [:identity]
    cmp rax, [rsi]
    jne.b %>done
    mov rax, [:identity+$8]
    cmp rax, [rsi, $8]
    jne.b %>done
    call @fail; .b "the output would replace an input\0"
%done
    ret

# In: rdi = a path. Out: rsi, rcx = the file's bytes, with room for one more.
:read_file
    call :check_not_output
    mov esi, !read_only
    mov eax, !sys_open
    syscall
    test eax, eax
    js :cannot_read
    mov edi, eax
    mov rsi, [@heap_next]
    push rsi
%more
    mov rdx, [@heap_next]
    sub rdx, rsi                # the room that is left
    jnz.b %>read
    mov ecx, !chunk
    call @allocate
    jmp %<more
%read
    mov eax, !sys_read
    syscall
    cmp rax, !interrupted
    je %<more
    test rax, rax
    js :cannot_read
    lea rsi, [rsi, rax]
    jnz %<more                  # only a read of nothing is the end
    mov eax, !sys_close
    syscall
    lea rax, [rsi, $1]
    mov [@heap_next], rax       # the rest of the last chunk is still zeros
    mov rcx, rsi
    pop rsi
    sub rcx, rsi
    ret

# Replaces the output, and leaves none if that fails. In: rsi, rcx = bytes; edx = the permissions.
:write_output
    mov rdi, [:output]
    mov [@culprit], rdi
    and.d [@line], $0
    push rcx
    push rsi
    call :survive_size_limit
    call :remove_file           # the old one may be running, or have other permissions
    mov esi, !create
    mov eax, !sys_open
    syscall
    test eax, eax
    js.b :cannot_write
    mov edi, eax
    pop rsi
    pop rcx
    call :write_all
    jc.b %>failed
    mov eax, !sys_close
    syscall
    test eax, eax
    js.b %>failed
    ret
%failed
    mov rdi, [:output]
    call :remove_file
:cannot_write
    call @fail; .b "cannot write the file\0"
:cannot_read
    call @fail; .b "cannot read the file\0"

# Has a write past the limit on file sizes fail, and not end the program. Keeps rdi and rdx.
:survive_size_limit
    push rdi
    push rdx
    mov edi, !file_too_large
    lea rsi, [:ignore]
    xor edx, edx
    mov r10d, $8                # the size of a set of signals
    mov eax, !sys_sigaction
    syscall
    pop rdx
    pop rdi
    ret

:ignore     .b8 $1, $0, $0, $0  # struct sigaction, with SIG_IGN

# In: edi = a descriptor; rsi, rcx = bytes. Out: CF if they could not all be written. Keeps rdi.
:write_all
    mov rdx, rcx
%more
    test rdx, rdx
    jz.b %>done
    mov eax, !sys_write
    syscall
    cmp rax, !interrupted
    je %<more
    test rax, rax
    stc
    jle.b %>done
    add rsi, rax
    sub rdx, rax
    jmp %<more
%done
    ret

# Removes a regular file, but no device, pipe or link. In: rdi = a path. Keeps rdi and rdx.
:remove_file
    mov eax, !sys_lstat
    call :test_status
    jne.b %>done
    mov eax, !sys_unlink
    syscall
%done
    ret

# In: rdi = a path. Out: ZF if it leads to a regular file; rsi = `status`. Keeps rdi and rdx.
:is_regular_file
    mov eax, !sys_stat
# The same, with eax = the call to ask with.
:test_status
    lea rsi, [:status]
    syscall
    test eax, eax
    jnz.b %>done
    mov eax, [rsi, !mode_at]
    and eax, !file_type
    cmp eax, !regular
%done
    ret
