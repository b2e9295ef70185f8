# Decides whether a value is known where it stands, and what it means in a field there. rbp is the value throughout.

.triple; arch "x86_64"; os "linux"

.import; :need_section, !section_size                                                               # sections.bas
.import; !s_kind                                                                                    # symbols.bas
.import; !sense_unsigned, !sense_plus, !sense_minus, !sense_label                                   # term.bas
.import; :line, :fail                                                                               # lib/fault.bas
.import; !base_section                                                                              # lib/format.bas
.import; !op_subtract                                                                               # lib/number.bas
.import; :load_number, :evaluate, :pack, !v_left, !v_right, !v_operator, !v_here, !v_slice_width    # lib/value.bas
.import; !v_field, !v_range, !v_origin, !v_sense, !v_line, !v_offset, !v_section, !range_count      # lib/value.bas
.import; !range_signed, !origin_value, !origin_distance                                             # lib/value.bas
.export :blame_value, :known_number, :resolve, :fit, :has_sign, :sign_extend, :sign_refused, :not_known

.section "code"
# Makes the value's line the one to blame. Changes rax only.
:blame_value
    mov eax, [rbp, ^v_line]
    mov [@line], eax
    ret

# Notes that the value belongs to the instruction or datum that comes next.
:locate
    call @need_section
    mov [rbp, ^v_section], r14
    mov eax, [r14, ^section_size]
    mov [rbp, ^v_offset], eax
    jmp :blame_value

# Out: rdx:rax = the value as a plain number, or CF if this line cannot know it.
:known_number
    call :locate
    mov.b [rbp, ^v_origin], ^origin_value
    cmp.b [rbp, ^v_sense], ^sense_label
    jne.b :resolve
    mov.b [rbp, ^v_origin], ^origin_distance
# Out: rdx:rax = the value from its origin, or CF unless that is the same wherever the sections are loaded.
:resolve
    movsx.b ecx, [rbp, ^v_here] # ecx = how many times the address of its own section is added
    mov rsi, [rbp, ^v_left]
    mov rdi, [rbp, ^v_right]
    mov edx, $1                 # the sign of the right operand
    cmp.b [rbp, ^v_operator], ^op_subtract
    jne.b %>left
    neg edx
    cmp rsi, rdi
    jne.b %>left
    cmp.b [rsi, ^s_kind], ^base_section
    je.b %>counted              # any section cancels itself
%left
    mov rax, [rbp, ^v_section]
    test rsi, rsi
    jz.b %>right
    cmp rsi, rax
    jne.b %>unknown
    inc ecx
%right
    test rdi, rdi
    jz.b %>counted
    cmp rdi, rax
    jne.b %>unknown
    add ecx, edx
%counted
    cmp.b [rbp, ^v_origin], ^origin_distance
    jne.b %>measured
    cmp.b [rbp, ^v_slice_width], $0
    jne.b %>unknown
    dec ecx
%measured
    test ecx, ecx
    jnz.b %>unknown
    call @load_number
    mov r8d, [rbp, ^v_offset]
    call @evaluate
    clc
    ret
%unknown
    stc
    ret

# Puts the value into a field, under the rules for signs.
# In: eax = the field, as at `v_field`; cl = the width that the CPU extends it to, or 0.
# Out: rax = the field's bits, or CF if this line cannot know them. Then the caller must `leave_hole`.
:fit
    mov [rbp, ^v_field], eax
    push rcx
    call :locate
    call :apply_sense
    call :resolve
    pop rcx
    jc.b %>done
    call :sign_extend
    call @pack
    clc
%done
    ret

# Adjusts the value's field to the way that the value was written.
:apply_sense
    mov al, [rbp, ^v_sense]
    cmp.b [rbp, ^v_origin], ^origin_distance
    je.b %>distance
    cmp al, ^sense_label
    je.b %>label
    call :has_sign
    jne.b %>done
    cmp.b [rbp, ^v_range], ^range_count
    je :sign_refused
    mov.b [rbp, ^v_range], ^range_signed
    ret
%label
    cmp.b [rbp, ^v_origin], ^origin_value
    jne.b %>done
    mov.b [rbp, ^v_origin], ^origin_distance
    ret
%distance
    cmp al, ^sense_unsigned
    je.b :sign_needed
    cmp al, ^sense_label
    jae.b %>done
    mov.b [rbp, ^v_origin], ^origin_value       # a number is the distance itself
%done
    ret

# Out: ZF if the value is a literal with a sign. Changes nothing.
:has_sign
    cmp.b [rbp, ^v_sense], ^sense_plus
    je.b %>done
    cmp.b [rbp, ^v_sense], ^sense_minus
%done
    ret

# A number with no sign may spell a negative one as its bits: $xFFFFFFF0 is -16 to a 32-bit operation.
# In: rdx:rax = the value's number; cl = the operation's width, or 0. Out: rdx:rax. Changes rcx and rsi too.
:sign_extend
    dec cl
    js.b %>done
    test rdx, rdx
    jnz.b %>done
    cmp.b [rbp, ^v_sense], ^sense_plus
    je.b %>done
    mov rsi, rax
    shr rsi, cl
    dec rsi
    jnz.b %>done
    dec rdx
    mov rsi, rdx
    shl rsi, cl
    or rax, rsi
%done
    ret

:sign_needed
    call @fail; .b "a distance needs a sign\0"
:sign_refused
    call @fail; .b "a count takes no sign\0"
:not_known
    call @fail; .b "the value must be known at this line\0"
