# A value on its way into a field: what the assembler calls an operand, and an object a relocation. rbp points to it.
#
# It stands for slice(((left + number) operator right) + here * P), where P is the address of its instruction or datum.

.triple; arch "x86_64"; os "linux"

.import; :fail                                                                                      # fault.bas
.import; :check_number, :shift_right                                                                # number.bas
.export :load_number, :store_number, :evaluate, :slice, :pack, :out_of_range, !v_low, !v_high, !v_left, !v_right
.export !v_operator, !v_here, !v_slice_low, !v_slice_width, !v_field, !v_width, !v_range, !v_origin, !v_bias, !v_at
.export !v_sense, !v_class, !v_register, !v_line, !v_offset, !v_section, !value_size, !range_count, !range_signed
.export !range_either, !origin_value, !origin_address, !origin_distance

.const v_low $0; v_high $8      # the number
.const v_left $16; v_right $24  # each 0, or the entry of a section, an import or a label that is still to come
.const v_operator $32           # from here to `v_register`, a byte each
.const v_here $33
.const v_slice_low $34; v_slice_width $35       # a width of 0 is no slice
.const v_field $36              # the next four bytes, as one
.const v_width $36; v_range $37; v_origin $38; v_bias $39
.const v_at $40                 # the field's first byte in the instruction
.const v_sense $41              # how it was written
.const v_class $42; v_register $43              # of an operand
.const v_line $44; v_offset $48; v_section $56  # where it stands: 4, 4 and 8 bytes
.const value_size $64           # `.skip` takes no import, so other files reserve a value as 64 bytes

.const range_count $0; range_signed $2; range_either $3
.const origin_value $0; origin_address $1; origin_distance $2

.section "code"
# In: rbp = a value. Out: rdx:rax = its number. Changes nothing else.
:load_number
    mov rax, [rbp, !v_low]
    mov rdx, [rbp, !v_high]
    ret

# In: rbp = a value; rdx:rax = its new number. Changes no register.
:store_number
    mov [rbp, !v_low], rax
    mov [rbp, !v_high], rdx
    ret

# In: rbp = a value; rdx:rax = (left + number) operator right; r8 = P. Out: rdx:rax = the whole, from its origin.
:evaluate
    mov rsi, rax
    mov rdi, rdx
    movsx.b rax, [rbp, !v_here]
    imul r8
    add rax, rsi
    adc rdx, rdi
    call :slice
    call @check_number
    cmp.b [rbp, !v_origin], !origin_distance
    jne.b %>done
    sub rax, r8
    sbb rdx, $0
%done
    jmp @check_number

# Cuts rdx:rax down to the slice of the value at rbp, if that has one. Changes rcx, rsi and rdi too.
:slice
    movzx.b ecx, [rbp, !v_slice_width]
    jrcxz %>done
    xor esi, esi                # rdi:rsi = the mask
    xor edi, edi
%bit
    stc
    adc rsi, rsi
    adc rdi, rdi
    loop %<bit
    mov cl, [rbp, !v_slice_low]
    call @shift_right
    and rax, rsi
    and rdx, rdi
%done
    ret

# Fails unless a number fits its field. In: rbp = a value; rdx:rax = the number. Out: rax = the field's bits.
:pack
    movzx.b ecx, [rbp, !v_bias]
    sub rax, rcx
    sbb rdx, $0
    mov cl, [rbp, !v_width]
    dec ecx
    mov rsi, rax
    shrd rsi, rdx, cl
    sar rdx, cl                 # rdx:rsi = the field's top bit and all above it: 0, 1 or -1 may fit
    test rdx, rdx
    js.b %>negative
    jnz.b :out_of_range
    cmp rsi, $1
    jb.b %>fits
    ja.b :out_of_range
    cmp.b [rbp, !v_range], !range_signed
    je.b :out_of_range
    jmp.b %>fits
%negative
    and rsi, rdx
    inc rsi
    jnz.b :out_of_range
    cmp.b [rbp, !v_range], !range_signed
    jb.b :out_of_range
%fits
    not ecx                     # as a count, 64 - width
    shl rax, cl
    shr rax, cl
    ret

:out_of_range
    call @fail; .b "the value is out of range\0"
