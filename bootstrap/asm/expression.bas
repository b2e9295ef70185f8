# Reads a value: a symbol with at most one operator or slice. It folds as much as this line knows.

.triple; arch "x86_64"; os "linux"

.import; :next_token, !plus, !minus, !open_bracket, !close_bracket, !constant, !literal             # lexer.bas
.import; !plus_literal, !minus_literal, !word, !signed_shift                                        # lexer.bas
.import; !s_kind                                                                                    # symbols.bas
.import; :read_term, :convert_digits, !sense_number, !sense_external, !sense_label, !sense_address  # term.bas
.import; !sense_here                                                                                # term.bas
.import; :fail                                                                                      # lib/fault.bas
.import; !base_section                                                                              # lib/format.bas
.import; :apply, :check_number, !op_add, !op_subtract                                               # lib/number.bas
.import; :load_number, :store_number, :slice, !v_low, !v_high, !v_left, !v_right, !v_operator       # lib/value.bas
.import; !v_here, !v_slice_low, !v_slice_width, !v_sense, !value_size                               # lib/value.bas
.export :read_value, :read_numeral

.const top_bit $64

.section "state"; type wr
:second     .skip $64           # the right operand, a value

.section "code"
# value = symbol (operator symbol | slice)?, where symbol = term | "%." "+" label
# Out: the value at rbp.
:read_value
    call @read_term
%left
    call :find_operator
    mov al, [rbp, ^v_sense]
    je.b %>operator
    cmp bl, ^open_bracket
    je :read_slice
    ret
%operator
    cmp al, ^sense_external
    je :bad_operand
    jb.b %>right
    cmp cl, ^op_subtract        # a place takes only an offset
    ja :bad_operand
%right
    mov [rbp, ^v_operator], cl
    call :read_second
    cmp al, ^sense_label
    jb.b %>combine
    mov cl, [rbp, ^v_sense]
    cmp cl, ^sense_label        # a numeral takes no place
    jb :bad_operand
    cmp al, ^sense_here
    je.b %>here
    cmp cl, ^sense_here
    jne.b %>combine
    cmp.b [rbp, ^v_operator], ^op_add
    jne.b %>combine
    lea rsi, [:second]          # `%.+label` is one symbol, so an operator may still follow
    mov rdi, rbp
    mov ecx, ^value_size
    movsb.rep
    mov.b [rbp, ^v_sense], ^sense_address
    jmp %<left
%here
    cmp bl, ^plus
    jne.b %>combine
    call :read_second
    cmp al, ^sense_label
    jne :second_operator
    mov.b [:second+^v_sense], ^sense_address
%combine
    call :combine_senses
    call :combine
# Fails if the value goes on.
:end_value
    call :find_operator
    je :second_operator
    cmp bl, ^open_bracket
    je :second_operator
    ret

# Passes an operator, and reads a term into `second`. Out: al = its sense.
:read_second
    call @next_token
    push rbp
    lea rbp, [:second]
    call @read_term
    mov al, [rbp, ^v_sense]
    pop rbp
    ret

# Out: ZF if the token is an operator, and cl = which. Changes rcx and rdi.
:find_operator
    lea rdi, [:operators]
    mov ecx, :operators_end-:operators
%next
    cmp bl, [rdi, rcx, $-1]
    loopne %<next
    ret

:operators  .b "+-*/<>", ^signed_shift, "&|^"
:operators_end

# slice = "[" bit "-" bit "]". In: rbp = the value to slice; al = its sense.
:read_slice
    cmp al, ^sense_label
    je :bad_operand
    call :read_bit_number
    mov [rbp, ^v_slice_width], sil
    cmp bl, ^minus
    jne :bad_slice
    call :read_bit_number
    mov [rbp, ^v_slice_low], sil
    sub [rbp, ^v_slice_width], sil
    jb :bad_slice
    inc.b [rbp, ^v_slice_width]
    cmp bl, ^close_bracket
    jne :bad_slice
    call @next_token
    cmp.b [rbp, ^v_sense], ^sense_external
    mov.b [rbp, ^v_sense], ^sense_number
    jae :end_value              # only a numeral can be sliced at once
    call @load_number
    call @slice
    call @check_number
    call @store_number
    mov.b [rbp, ^v_slice_width], $0
    jmp :end_value

# Passes a mark, and reads a decimal number with no `$`. Out: esi.
:read_bit_number
    call @next_token
    cmp bl, ^word
    jne :bad_slice
    mov rsi, r12
    mov rcx, r13
    mov edi, $10
    call @convert_digits
    test edx, edx
    jnz :bad_slice
    cmp rax, !top_bit
    ja :bad_slice
    mov esi, eax
    jmp @next_token

# Gives the value at rbp the sense of its result with `second`. Unless two places make a distance, a label beside
# another place counts as its own distance from here.
:combine_senses
    mov al, [rbp, ^v_sense]
    mov cl, [:second+^v_sense]
    mov dl, [rbp, ^v_operator]
    cmp al, ^sense_label
    jb.b %>number
    cmp cl, ^sense_label
    jb.b %>done                 # a place with an offset
    ja.b %>address_on_right
    cmp al, ^sense_address
    je.b %>distance_on_right
    cmp dl, ^op_subtract
    je.b %>number
%distance_on_right
    dec.b [:second+^v_here]
%done
    ret
%address_on_right
    cmp al, ^sense_label
    jne.b %>number
    cmp dl, ^op_add
    je.b %>distance_and_address
    cmp cl, ^sense_here
    je.b %>number
    dec.b [rbp, ^v_here]
%number
    mov.b [rbp, ^v_sense], ^sense_number
    ret
%distance_and_address
    dec.b [rbp, ^v_here]
    mov.b [rbp, ^v_sense], ^sense_address
    ret

# Folds `second` into the value at rbp. The operator stays only if an unknown stays on its right.
:combine
    mov cl, [rbp, ^v_operator]
    mov al, [:second+^v_here]
    cmp cl, ^op_subtract
    jb.b %>sum
    je.b %>difference
    mov rax, [:second+^v_left]  # the other operators have a numeral or an import on their right
    test rax, rax
    jnz.b %>keep
%difference
    neg al
%sum
    add [rbp, ^v_here], al
    call @load_number
    mov rsi, [:second+^v_low]
    mov rdi, [:second+^v_high]
    call @apply
    call @store_number
    mov rax, [:second+^v_left]
    test rax, rax
    jz.b %>folded
    mov rdx, [rbp, ^v_left]
    cmp.b [rbp, ^v_operator], ^op_add
    jne.b %>subtracted
    test rdx, rdx
    jz.b %>replace
%keep
    mov [rbp, ^v_right], rax
    ret
%subtracted
    cmp rax, rdx
    jne %<keep
    cmp.b [rax, ^s_kind], ^base_section
    jne %<keep
    xor eax, eax                # a section less itself
%replace
    mov [rbp, ^v_left], rax
%folded
    mov.b [rbp, ^v_operator], ^op_add
    ret

# Reads a value that is made of literals and constants alone. Out: the value at rbp; rdx:rax = its number.
:read_numeral
    cmp bl, ^constant
    je.b %>read
    cmp bl, ^literal
    je.b %>read
    cmp bl, ^plus_literal
    je.b %>read
    cmp bl, ^minus_literal
    jne.b :not_numeral
%read
    call :read_value
    mov rax, [rbp, ^v_left]
    or rax, [rbp, ^v_right]
    jnz.b :not_numeral
    jmp @load_number

:not_numeral
    call @fail; .b "expected a literal or a constant\0"
:bad_slice
    call @fail; .b "a slice is [top-bottom], from bit 64 down\0"
:second_operator
    call @fail; .b "a value has at most one operator\0"
:bad_operand
    call @fail; .b "a label or an import cannot go with this operator\0"
