# Exact arithmetic on 65-bit signed numbers.
#
# A number is a pair of registers, the high half first: rdx:rax. Its high half is 0 or -1.

.triple; arch "x86_64"; os "linux"

.import; :fail                                                                                      # fault.bas
.export :apply, :check_number, :shift_right, :negate, :too_large, !op_add, !op_subtract, !op_xor

# The operators, as objects number them.
.const op_add $0; op_subtract $1; op_multiply $2; op_divide $3; op_shift_left $4; op_shift_right $5
.const op_shift_signed $6; op_and $7; op_or $8; op_xor $9

.section "code"
# In: rdx:rax and rdi:rsi = the operands; cl = the operator. Out: rdx:rax.
:apply
    cmp cl, !op_subtract
    jb.b :add
    je.b :subtract
    cmp cl, !op_divide
    jb.b :multiply
    je :divide
    cmp cl, !op_shift_right
    jb :shift_left
    je :shift_unsigned
    cmp cl, !op_and
    jb :shift_signed
    je.b %>and
    cmp cl, !op_or
    je.b %>or
    xor rax, rsi
    xor rdx, rdi
    ret
%and
    and rax, rsi
    and rdx, rdi
    ret
%or
    or rax, rsi
    or rdx, rdi
    ret

# Each routine from here to `shift_signed` takes and gives what `apply` does.
:subtract
    sub rax, rsi
    sbb rdx, rdi
    jmp.b :check_number

:add
    add rax, rsi
    adc rdx, rdi
# Fails unless the 128 bits of rdx:rax are a number. Changes nothing.
:check_number
    test rdx, rdx
    jz.b %>done
    cmp rdx, $-1
    jne :too_large
%done
    ret

# Doubles and adds, from the right operand's sign bit down. No partial product is larger than the whole.
:multiply
    mov r8, rax
    mov r9, rdx
    and rax, rdi
    and rdx, rdi
    call :negate
    mov ecx, $64
%bit
    add rax, rax
    adc rdx, rdx
    add rsi, rsi
    jnc.b %>next
    add rax, r8
    adc rdx, r9
%next
    call :check_number
    loop %<bit
    ret

# Long division, rounding down: for b > 0 and a < 0, a / b is ~(~a / b).
:divide
    mov rcx, rsi
    or rcx, rdi
    jz :division_by_zero
    test rdi, rdi
    jz.b %>positive
    call :negate
    neg rsi
    adc rdi, $0
    neg rdi
%positive
    mov r10, rdx
    sar r10, $63                # all ones if the dividend is negative
    xor rax, r10
    xor rdx, r10
    xor r8d, r8d                # r9:r8 = the remainder
    xor r9d, r9d
    mov ecx, $128
%bit
    add rax, rax
    adc rdx, rdx
    adc r8, r8
    adc r9, r9
    mov r11, r9
    cmp r8, rsi
    sbb r11, rdi
    jb.b %>next
    sub r8, rsi
    mov r9, r11
    inc rax
%next
    loop %<bit
    xor rax, r10
    xor rdx, r10
    jmp :check_number

:shift_left
    call :shift_count
    jrcxz %>done
%bit
    add rax, rax
    adc rdx, rdx
    call :check_number
    loop %<bit
%done
    ret

:shift_unsigned
    xor edx, edx                # a negative number counts as its low 64 bits
:shift_signed
    call :shift_count
# Shifts rdx:rax right by rcx bits. Changes rcx too.
:shift_right
    jrcxz %>done
%bit
    sar rdx, $1
    rcr rax, $1
    loop %<bit
%done
    ret

# In: rdi:rsi = a count. Out: rcx = the same, or 65 if that is less.
:shift_count
    test rdi, rdi
    jnz.b :negative_shift
    mov ecx, $65
    cmp rsi, rcx
    cmovb ecx, esi
    ret

# Negates the 128 bits of rdx:rax. Changes nothing else.
:negate
    neg rax
    adc rdx, $0
    neg rdx
    ret

:too_large
    call @fail; .b "the value needs more than 65 bits\0"
:division_by_zero
    call @fail; .b "division by zero\0"
:negative_shift
    call @fail; .b "negative shift count\0"
