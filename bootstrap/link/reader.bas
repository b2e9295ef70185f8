# Reads the primitives of the object format, and finds what the numbers in records stand for.
#
# None of these routines changes r9 to r11.

.triple; arch "x86_64"; os "linux"

.import; :fail                                                                                      # lib/fault.bas
.import; :find, :intern                                                                             # lib/names.bas
.import; !scope_pieces, !scope_strings                                                              # main.bas
.export :get_byte, :get_at_most, :get_flag, :get_count, :get_integer, :get_bytes, :get_optional_string, :get_piece
.export :find_numbered, :add_numbered, :damaged

.section "state"; type wr
:key        .skip $16           # a module and a number

.section "code"
# Out: eax. Changes nothing else.
:get_byte
    cmp r15, r14
    jae :damaged
    movzx.b eax, [r15]
    inc r15
    ret

# Reads a byte that is at most cl. Out: eax. Changes nothing else.
:get_at_most
    call :get_byte
    cmp al, cl
    ja :damaged
    ret

# Reads the byte before an optional part. Out: eax = 0 and ZF, or 1. Changes rcx too.
:get_flag
    mov cl, $1
    call :get_at_most
    test eax, eax
    ret

# Out: rax. Changes rcx and rdx too.
:get_number
    xor edx, edx
    xor ecx, ecx                # where the next seven bits go
%byte
    call :get_byte
    cmp cl, $63
    jb.b %>fits
    cmp al, $1
    ja :damaged
%fits
    btr eax, $7
    pushfq
    shl rax, cl
    or rdx, rax
    add cl, $7
    popfq
    jc %<byte
    mov rax, rdx
    ret

# As `get_number`, for one of 32 bits.
:get_count
    call :get_number
    shr rdx, $32
    jnz.b :damaged
    ret

# Out: rdx:rax. Changes rcx too.
:get_integer
    call :get_number
    push rax
    call :get_flag
    neg rax
    cqo
    pop rax
    ret

# Out: rsi, rcx. Changes rax and rdx too.
:get_bytes
    call :get_count
    mov rcx, rax
    mov rsi, r15
    add r15, rcx
    cmp r15, r14
    ja.b :damaged
    ret

# Out: rax = the entry of a string, or 0. Equal strings have the same entry.
:get_optional_string
    call :get_flag
    jz.b %>done
    call :get_bytes
    mov edx, ^scope_strings
    jmp @intern
%done
    ret

# Reads the number of one of this module's pieces. Out: rax = the piece.
:get_piece
    call :get_count
    mov edx, ^scope_pieces
# In: rax = a number; rdx = `scope_pieces` or `scope_imports`. Out: rax = this module's entry.
:find_numbered
    call :make_key
    call @find
    jz.b :damaged
    ret

# As `find_numbered`, but makes the entry.
:add_numbered
    call :make_key
    jmp @intern

# In: rax = a number. Out: rsi, rcx = the name of this module's entry with that number.
:make_key
    lea rsi, [:key]
    mov [rsi], r13
    mov [rsi, $8], rax
    mov ecx, $16
    ret

:damaged
    call @fail; .b "the object is damaged or cut\0"
