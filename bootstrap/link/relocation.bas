# Applies a Relocation record.

.triple; arch "x86_64"; os "linux"

.import; !base_section, !base_import                                                                # lib/format.bas
.import; :apply, !op_add, !op_xor                                                                   # lib/number.bas
.import; :load_number, :store_number, :evaluate, :pack, !v_low, !v_high, !v_left, !v_right          # lib/value.bas
.import; !v_operator, !v_here, !v_slice_low, !v_slice_width, !v_width, !v_range, !v_origin, !v_bias # lib/value.bas
.import; !v_at, !v_offset, !range_either, !origin_distance                                          # lib/value.bas
.import; !scope_imports                                                                             # main.bas
.import; :get_byte, :get_at_most, :get_flag, :get_count, :get_integer, :get_piece, :find_numbered   # reader.bas
.import; :damaged                                                                                   # reader.bas
.import; :is_measuring, :or_bytes, :bytes_of_piece, !piece_address                                  # records.bas
.export :read_relocation

.section "state"; type wr
:relocation .skip $64           # a value
:zero       .skip $16           # the number of the base that is none
:bits       .skip $8

.section "code"
# Changes rbx and rbp.
:read_relocation
    lea rbp, [:relocation]
    call @get_piece
    mov rbx, rax
    call @get_count
    mov [rbp, ^v_offset], eax
    call :get_field
    call :get_expression
    call @is_measuring
    jne :relocate
    ret

# Reads a field into the value at rbp. Those of x86-64 are one plain run from bit 0, with no scale.
:get_field
    call @get_byte
    mov [rbp, ^v_at], al
    call :get_zero
    mov cl, $64
    call @get_at_most
    test al, al
    jz @damaged
    mov [rbp, ^v_width], al
    call :get_zero              # the high run and the scale
    call :get_zero
    call :get_zero
    mov cl, ^range_either
    call @get_at_most
    mov [rbp, ^v_range], al
    call :get_zero              # the packing
    mov cl, ^origin_distance
    call @get_at_most
    mov [rbp, ^v_origin], al
    mov cl, $x7F
    call @get_at_most
    mov [rbp, ^v_bias], al
    ret

:get_zero
    mov cl, $0
    jmp @get_at_most

# Reads an expression into the value at rbp.
:get_expression
    call :get_base
    mov [rbp, ^v_left], rax
    call @get_integer
    call @store_number
    mov cl, ^op_xor
    call @get_at_most
    mov [rbp, ^v_operator], al
    cmp al, ^op_add
    je.b %>right
    cmp.b [r15], $0             # any other operator needs a right operand
    je @damaged
%right
    call :get_base
    mov [rbp, ^v_right], rax
    call @get_byte
    mov [rbp, ^v_here], al
    call @get_flag
    jz.b %>width
    mov cl, $64
    call @get_at_most
    mov [rbp, ^v_slice_low], al
    mov cl, $65
    call @get_at_most
    test al, al
    jz @damaged
%width
    mov [rbp, ^v_slice_width], al
    ret

# Out: rax = a piece, an import or `zero`. Each starts with its number.
:get_base
    mov cl, ^base_import
    call @get_at_most
    cmp al, ^base_section
    je @get_piece
    lea rax, [:zero]
    jb.b %>done
    call @get_count
    mov edx, ^scope_imports
    jmp @find_numbered
%done
    ret

# In: rbp = the value; rbx = its piece.
:relocate
    call @load_number
    mov rsi, [rbp, ^v_left]
    mov cl, ^op_add
    call :apply_base
    mov rsi, [rbp, ^v_right]
    mov cl, [rbp, ^v_operator]
    call :apply_base
    mov r8d, [rbp, ^v_offset]
    add r8, [rbx, ^piece_address]
    call @evaluate
    call @pack
    lea rsi, [:bits]
    mov [rsi], rax
    movzx.b edx, [rbp, ^v_width]
    add edx, $7
    shr edx, $3
    mov ecx, edx
    movzx.b edi, [rbp, ^v_at]
    mov eax, [rbp, ^v_offset]
    add rax, rdi
    mov rdi, rbx
    call @bytes_of_piece
    jmp @or_bytes

# As `apply`, with the base at rsi as the right operand.
:apply_base
    mov rdi, [rsi, ^v_high]
    mov rsi, [rsi, ^v_low]
    jmp @apply
