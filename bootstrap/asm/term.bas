# Reads a literal or a symbol.

.triple; arch "x86_64"; os "linux"

.import; :next_token, :digit, !label, !ahead, !behind, !constant, !external_label                   # lexer.bas
.import; !external_constant, !literal, !plus_literal, !minus_literal, !here                         # lexer.bas
.import; :intern_token, :scope_behind, :undefined, !scope_labels, !scope_constants                  # symbols.bas
.import; !scope_external_labels, !scope_external_constants, !s_value_size, !s_kind, !kind_awaited   # symbols.bas
.import; !kind_defined                                                                              # symbols.bas
.import; :line, :fail                                                                               # lib/fault.bas
.import; :check_number, :negate, :too_large                                                         # lib/number.bas
.import; :store_number, !v_left, !v_here, !v_sense, !v_line, !value_size                            # lib/value.bas
.export :read_term, :convert_digits, !sense_unsigned, !sense_plus, !sense_minus, !sense_number, !sense_external
.export !sense_label, !sense_address, !sense_here

# The sense of a value: how it was written. Those below `sense_external` are numerals, and those above it places.
.const sense_unsigned $0; sense_plus $1; sense_minus $2     # a literal, by its sign
.const sense_number $3          # a constant, or a result
.const sense_external $4        # an external constant
.const sense_label $5           # as a plain number, it is its distance from here
.const sense_address $6         # `%.+` and a label
.const sense_here $7            # `%.`

.section "code"
# term = literal | "%." | ":" name | "%>" name | "%<" name | "@" name | "!" name | "^" name
# Out: the value at rbp.
:read_term
    mov rdi, rbp
    mov ecx, ^value_size
    xor eax, eax
    stosb.rep
    mov eax, [@line]
    mov [rbp, ^v_line], eax
    call :take_term
    mov [rbp, ^v_sense], al
    jmp @next_token

# Fills in the value at rbp from this token. Out: al = its sense.
:take_term
    mov al, !sense_unsigned
    cmp bl, ^literal
    je :take_number
    mov al, !sense_plus
    cmp bl, ^plus_literal
    je :take_number
    mov al, !sense_minus
    cmp bl, ^minus_literal
    je :take_number
    cmp bl, ^here
    jne.b :take_symbol
    inc.b [rbp, ^v_here]
    mov al, !sense_here
    ret

# As `take_term`, for a name. Only `:name` and `%>name` may come before their definitions.
:take_symbol
    mov r9b, !sense_number
    mov edx, ^scope_constants
    cmp bl, ^constant
    je.b %>defined
    mov r9b, !sense_external
    mov dl, ^scope_external_constants
    cmp bl, ^external_constant
    je.b %>defined
    mov r9b, !sense_label
    mov dl, ^scope_external_labels
    cmp bl, ^external_label
    je.b %>defined
    mov dl, ^scope_labels
    cmp bl, ^label
    je.b %>any
    call @scope_behind
    cmp bl, ^behind
    je.b %>defined
    inc rdx                     # the scope ahead
    cmp bl, ^ahead
    jne :expected_value
%any
    call @intern_token
    jmp.b %>copy
%defined
    call @intern_token
    cmp.b [rax, ^s_kind], ^kind_awaited
    je @undefined
%copy
    mov [rbp, ^v_left], rax     # an import or a later label stands for itself
    cmp.b [rax, ^s_kind], ^kind_defined
    jne.b %>done
    mov rsi, rax
    mov rdi, rbp
    mov ecx, ^s_value_size
    movsb.rep
%done
    mov eax, r9d
    ret

# number = ("x" | "b" | "d")? digit+. As `take_term`, for a literal. In: al = its sense.
:take_number
    push rax
    mov rsi, r12
    mov rcx, r13
    mov al, [rsi]
    or al, $x20                 # lower case
    mov edi, $16
    cmp al, $x78                # x
    je.b %>prefix
    mov edi, $2
    cmp al, $x62                # b
    je.b %>prefix
    mov edi, $10
    cmp al, $x64                # d
    jne.b %>digits
%prefix
    inc rsi
    dec rcx
%digits
    call :convert_digits
    cmp bl, ^minus_literal
    jne.b %>store
    call @negate
%store
    call @check_number
    call @store_number
    pop rax
    ret

# In: rsi, rcx = digits; edi = their base. Out: rdx:rax = their worth, which is below 2^65. Keeps r10 and r11.
:convert_digits
    jrcxz :bad_digit
    xor r8d, r8d                # r9:r8 = the worth so far
    xor r9d, r9d
%digit
    imul r9, rdi
    mov rax, r8
    mul rdi
    mov r8, rax
    lodsb
    call @digit
    cmp eax, edi
    jae.b :bad_digit
    add r8, rax
    adc r9, rdx
    cmp r9, $1
    ja @too_large
    loop %<digit
    mov rax, r8
    mov rdx, r9
    ret

:bad_digit
    call @fail; .b "a wrong or missing digit\0"
:expected_value
    call @fail; .b "expected a value, such as $1, !name, :name or %>name\0"
