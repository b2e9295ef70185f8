# Writes the primitives of the object format. The object only grows, and stays in memory until it is complete.
#
# The `put` routines change rax, and those for names and bytes rcx and rsi as well. They keep every other register.

.triple; arch "x86_64"; os "linux"

.import; :need_triple                                                                               # sections.bas
.import; !s_number                                                                                  # symbols.bas
.import; :checksum, !magic, !version, !tag_end                                                      # lib/format.bas
.import; :allocate                                                                                  # lib/heap.bas
.import; :name_of                                                                                   # lib/names.bas
.import; !v_low, !v_high                                                                            # lib/value.bas
.export :begin_object, :end_object, :put_four_bytes, :put_two_bytes, :put_byte, :put_index, :put_number, :put_integer
.export :put_presence, :put_optional_name, :put_name, :put_bytes

.const first_capacity $x1000

.section "state"; type wr
:object     .skip $8
:written    .skip $8
:capacity   .skip $8

.section "code"
:begin_object
    mov eax, ^magic
    call :put_four_bytes
    mov al, ^version
    jmp.b :put_byte

# Out: rsi, rcx = the whole object.
:end_object
    call @need_triple
    mov al, ^tag_end
    call :put_byte
    call :object_so_far
    call @checksum
    call :put_four_bytes
# Out: rsi, rcx. Changes nothing else.
:object_so_far
    mov rsi, [:object]
    mov rcx, [:written]
    ret

# In: eax, lowest byte first.
:put_four_bytes
    call :put_two_bytes
    shr eax, $8
# In: al, then ah.
:put_two_bytes
    call :put_byte
    shr eax, $8
# In: al. Keeps rax too.
:put_byte
    push rdi
    mov rdi, [:written]
    cmp rdi, [:capacity]
    jb.b %>store
    call :enlarge
%store
    add rdi, [:object]
    stosb
    inc.q [:written]
    pop rdi
    ret

# Moves the object to twice the room. Changes nothing.
:enlarge
    push rax
    push rcx
    push rsi
    push rdi
    mov rcx, [:capacity]
    lea rcx, [rcx, rcx, !first_capacity]
    mov [:capacity], rcx
    call @allocate
    call :object_so_far
    mov [:object], rax
    mov rdi, rax
    movsb.rep
    pop rdi
    pop rsi
    pop rcx
    pop rax
    ret

# Writes the number of the section or import at rax.
:put_index
    mov eax, [rax, ^s_number]
# In: rax. It is written seven bits at a time.
:put_number
    cmp rax, $x7F
    jbe :put_byte
    push rax
    or al, $x80
    call :put_byte
    pop rax
    shr rax, $7
    jmp :put_number

# Writes the number of the value or symbol at rbp, with its sign.
:put_integer
    mov rax, [rbp, ^v_low]
    call :put_number
    mov rax, [rbp, ^v_high]
# Writes 0 if rax is 0, and else 1. Out: ZF for 0. Keeps rax too.
:put_presence
    push rax
    test rax, rax
    setnz al
    call :put_byte
    pop rax
    test rax, rax
    ret

# In: rax = an entry, or 0.
:put_optional_name
    call :put_presence
    jnz.b :put_name
    ret

# In: rax = an entry.
:put_name
    call @name_of
# In: rsi, rcx = bytes. Their length is written first.
:put_bytes
    mov rax, rcx
    call :put_number
    jrcxz %>done
%next
    lodsb
    call :put_byte
    loop %<next
%done
    ret
