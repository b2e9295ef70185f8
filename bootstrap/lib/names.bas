# The name table: a hash table whose entries also keep the order in which they were made.
#
# The key of an entry is a scope, which is any number but 0, and a name. A pointer to an entry is one to 64 bytes that
# start as zeros and are the caller's to use. What the table needs stands before them, and the name and a zero
# after.

.triple; arch "x86_64"; os "linux"

.import; :allocate                                                                                  # heap.bas
.export :find, :intern, :append_entry, :for_each, :name_of

.const chain $-32               # the next entry in the bucket
.const later $-24               # the next in order
.const scope $-16; length $-8; text $64
.const header $32; bucket_bits $16; golden_ratio $x9E3779B97F4A7C15

.section "state"; type wr
:earliest   .skip $8
:latest     .skip $8
:buckets    .skip $8<!bucket_bits

.section "code"
# In: rdx = a scope; rsi, rcx = a name. Out: rax = its entry, or 0 and ZF; r8 = its bucket. Changes rdi too.
:find
    mov r8, !golden_ratio
    mov rax, rdx
    xor edi, edi
%hash
    imul rax, r8
    cmp rdi, rcx
    je.b %>hashed
    xor al, [rsi, rdi]
    inc rdi
    jmp %<hash
%hashed
    shr rax, $64-!bucket_bits
    lea r8, [:buckets]
    lea r8, [r8, rax*$8]
    lea rax, [r8, !header]      # as if the bucket were the `chain` of an entry
%next
    mov rax, [rax, !chain]
    test rax, rax
    jz.b %>done
    cmp rdx, [rax, !scope]
    jne %<next
    cmp rcx, [rax, !length]
    jne %<next
    push rsi
    push rcx
    lea rdi, [rax, !text]
    cmpsb.repe
    pop rcx
    pop rsi
    jne %<next
    test rax, rax
%done
    ret

# As `find`, but makes the entry if there is none. Out: rax = the entry; CF if it is new. Changes rcx, rsi, rdi and r8.
:intern
    call :find
    jnz.b %>done
    call :append_entry
    mov rdi, [r8]
    mov [rax, !chain], rdi
    mov [r8], rax
    stc
%done
    ret

# Makes an entry that `find` does not see. In: as for `find`. Out: rax = the entry. Changes rcx, rsi and rdi.
:append_entry
    push rcx
    add rcx, !header+!text
    inc rcx
    call @allocate
    pop rcx
    add rax, !header
    mov [rax, !scope], rdx
    mov [rax, !length], rcx
    lea rdi, [rax, !text]
    movsb.rep
    mov rdi, [:latest]
    mov [:latest], rax
    test rdi, rdi
    jz.b %>first
    mov [rdi, !later], rax
    ret
%first
    mov [:earliest], rax
    ret

# Calls a routine for each entry of a scope, oldest first, with the entry in rbx. The routine may change any register.
# In: rdx = the scope, or 0 for all; rsi = the routine.
:for_each
    push rbx
    mov rbx, [:earliest]
%entry
    test rbx, rbx
    jz.b %>done
    test rdx, rdx
    jz.b %>visit
    cmp rdx, [rbx, !scope]
    jne.b %>next
%visit
    push rbx
    push rdx
    push rsi
    call rsi
    pop rsi
    pop rdx
    pop rbx
%next
    mov rbx, [rbx, !later]
    jmp %<entry
%done
    pop rbx
    ret

# In: rax = an entry. Out: rsi, rcx = its name. Changes nothing else.
:name_of
    lea rsi, [rax, !text]
    mov rcx, [rax, !length]
    ret
