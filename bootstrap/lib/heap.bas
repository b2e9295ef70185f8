# Memory. Every table that grows comes from here, and nothing is freed.

.triple; arch "x86_64"; os "linux"

.import; :fail                                                                                      # fault.bas
.export :heap_next, :open_heap, :allocate

.const sys_brk $12; most_bytes $x7FFFFFFF; stride $x40000

.section "state"; type wr
:heap_start .skip $8
:heap_next  .skip $8            # the first free byte
:heap_end   .skip $8            # the first that the kernel has not granted

.section "code"
# Call this once, before `allocate`.
:open_heap
    xor edi, edi
    mov eax, !sys_brk
    syscall
    mov [:heap_start], rax
    mov [:heap_next], rax
    ret

# In: rcx = a size. Out: rax = that many zeros, directly after those of the call before. Changes nothing else.
:allocate
    push rdi
    mov rdi, [:heap_next]
    push rdi
    add rdi, rcx
    mov [:heap_next], rdi
    cmp rdi, [:heap_end]
    jbe.b %>granted
    mov rax, rdi
    sub rax, [:heap_start]
    cmp rax, !most_bytes
    ja.b :out_of_memory
    add rdi, !stride
    push rcx
    push r11
    mov eax, !sys_brk
    syscall
    pop r11
    pop rcx
    cmp rax, rdi
    jb.b :out_of_memory
    mov [:heap_end], rax
%granted
    pop rax
    pop rdi
    ret

:out_of_memory
    call @fail; .b "out of memory\0"
