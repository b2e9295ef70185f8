# The frame that all directives share, and those that take values.
#
# directive = "." name ";"? argument (";" argument)* (";" ".")?, where newlines may follow any separator

.triple; arch "x86_64"; os "linux"

.import; :emit_whole, :emit_bytes, :emit_zeros, :emit_padding                                       # emit.bas
.import; :read_value, :read_numeral                                                                 # expression.bas
.import; :known_number, :fit, :has_sign, :sign_refused, :not_known                                  # fields.bas
.import; :leave_hole                                                                                # holes.bas
.import; :look_up_token, !end_of_list                                                               # keywords.bas
.import; :next_item, :next_token, :is_name_byte, !newline, !close_paren, !comma, !dot, !slash       # lexer.bas
.import; !semicolon, !word, !string, !end_of_source                                                 # lexer.bas
.import; :read_extern, :read_import, :read_export                                                   # linkage.bas
.import; :read_function                                                                             # main.bas
.import; :read_triple, :read_attr, :read_section                                                    # sections.bas
.import; :intern_token, :claim, !scope_constants, !scope_strings, !s_low, !s_high                   # symbols.bas
.import; :culprit, :fail, :measure_text                                                             # lib/fault.bas
.import; :read_file, :cannot_read, :is_regular_file                                                 # lib/files.bas
.import; !most_alignment                                                                            # lib/format.bas
.import; :allocate                                                                                  # lib/heap.bas
.import; :name_of                                                                                   # lib/names.bas
.import; :out_of_range, !v_width, !range_either                                                     # lib/value.bas
.export :directives, :read_directive, :first_argument, :at_directive_end, :at_line_end, :need_argument, :next_in_list
.export :next_argument, :skip_comma, :read_string, :read_name, :check_size, :logarithm, :bad_alignment, :expected_end

.const most_included $65534

.section "state"; type wr
:included   .skip $4            # how many files
:argument   .skip $64           # a value
:datum      .skip $8

.section "tables"; type ro
# The data of a word is the distance to its routine.
:directives
    .b $2
    .b $1, "b"       . .b2 :read_bytes-%.
    .b $2, "b2"      . .b2 :read_words-%.
    .b $2, "b4"      . .b2 :read_doublewords-%.
    .b $2, "b8"      . .b2 :read_quadwords-%.
    .b $6, "incbin"  . .b2 :read_incbin-%.
    .b $4, "skip"    . .b2 :read_skip-%.
    .b $5, "align"   . .b2 :read_align-%.
    .b $5, "const"   . .b2 :read_const-%.
    .b $2, "fn"      . .b2 @read_function-%.
    .b $6, "triple"  . .b2 @read_triple-%.
    .b $7, "section" . .b2 @read_section-%.
    .b $4, "attr"    . .b2 @read_attr-%.
    .b $6, "extern"  . .b2 @read_extern-%.
    .b $6, "import"  . .b2 @read_import-%.
    .b $6, "export"  . .b2 @read_export-%.
    .b ^end_of_list

.section "code"
# Calls the directive's routine, at the token after its name and with rbp at a spare value. Ends at the terminator.
:read_directive
    lea rdx, [:directives]
    call @look_up_token
    jz :unknown_directive
    movsx.w rsi, [rax]
    add rsi, rax
    call @next_token
    lea rbp, [:argument]
    jmp rsi

# Moves from a directive's name to its first argument. Out: ZF if the directive ends instead.
:first_argument
    cmp bl, ^semicolon
    jne.b :at_directive_end
:pass_separator
    call @next_item
# Out: ZF if the token ends a directive. Changes nothing.
:at_directive_end
    cmp bl, ^dot
    je.b %>done
# Out: ZF if the token ends a statement of any kind. Changes nothing.
:at_line_end
    cmp bl, ^newline
    je.b %>done
    cmp bl, ^close_paren
    je.b %>done
    cmp bl, ^end_of_source
%done
    ret

# As `first_argument`, but there must be one.
:need_argument
    call :first_argument
    je :missing_argument
    ret

# Moves from the end of an argument over `,` or `;` to the next. Out: ZF if the directive ends instead.
:next_in_list
    cmp bl, ^comma
    je :pass_separator
# The same, over `;` only.
:next_argument
    cmp bl, ^semicolon
    je :pass_separator
    call :at_directive_end
    jne :expected_end
    ret

# Moves from the end of an argument to that of the directive.
:last_argument
    call :next_argument
    jne :expected_end
    ret

# Passes the optional `,` before a sub-argument.
:skip_comma
    cmp bl, ^comma
    je @next_item
    ret

# Out: rax = the entry of a string. Equal strings have the same entry.
:read_string
    cmp bl, ^string
    jne :expected_string
    mov edx, ^scope_strings
# Passes any token. In: rdx = a scope. Out: rax = the entry for its text.
:read_name
    call @intern_token
    push rax
    call @next_token
    pop rax
    ret

# data = (".b" | ".b2" | ".b4" | ".b8") item (("," | ";") item)*, where item = value | string
:read_bytes
    mov al, $8
    jmp.b :read_data
:read_words
    mov al, $16
    jmp.b :read_data
:read_doublewords
    mov al, $32
    jmp.b :read_data
:read_quadwords
    mov al, $64
# In: al = the width of each item. Only 8 takes strings.
:read_data
    mov ah, ^range_either
    movzx eax, ax               # a field with no origin and no bias
    push rax
    call :need_argument
%item
    cmp bl, ^string
    jne.b %>value
    cmp.b [rsp], $8
    jne.b %>value
    mov rsi, r12
    mov rcx, r13
    jrcxz %>passed              # an empty string does not even start a section
    call @emit_bytes
%passed
    call @next_token
    jmp.b %>next
%value
    lea rbp, [:argument]
    call @read_value
    mov eax, [rsp]
    call :emit_datum
%next
    call :next_in_list
    jne %<item
    pop rax
    ret

# In: rbp = a value; eax = its field. Changes rbp.
:emit_datum
    xor ecx, ecx
    call @fit
    jnc.b %>append
    xor eax, eax
    call %>append
    jmp @leave_hole
%append
    lea rsi, [:datum]
    mov [rsi], rax
    movzx.b ecx, [rbp, ^v_width]
    shr ecx, $3
    jmp @emit_whole

# skip = ".skip" size
:read_skip
    call :read_size
    mov rcx, rax
    call @emit_zeros
    jmp :last_argument

# align = ".align" size
:read_align
    call :read_size
    call :logarithm
    call @emit_padding
    jmp :last_argument

# Reads a first argument that is known at its line. Out: rax.
:read_size
    call :need_argument
    call @read_value
    call @known_number
    jc @not_known
# Fails if the value at rbp, whose number is rdx:rax, is negative or has a sign. Changes nothing.
:check_size
    call @has_sign
    je @sign_refused
    test rdx, rdx
    jnz @out_of_range
    ret

# In: rax = an alignment. Out: eax = its power of 2.
:logarithm
    bsf rcx, rax
    jz :bad_alignment
    shr rax, cl
    dec rax
    jnz :bad_alignment
    cmp cl, ^most_alignment
    ja :bad_alignment
    mov eax, ecx
    ret

# const = ".const" name ","? numeral (";" name ","? numeral)*
:read_const
    call :need_argument
%constant
    cmp bl, ^word
    jne :expected_name
    mov rcx, r13
%check
    mov al, [r12, rcx, $-1]
    call @is_name_byte
    jnc :expected_name
    loop %<check
    mov edx, ^scope_constants
    call :read_name
    push rax
    call :skip_comma
    call @read_numeral
    pop rdi
    mov [rdi, ^s_low], rax
    mov [rdi, ^s_high], rdx
    mov rax, rdi
    call @claim
    call :next_argument
    jne %<constant
    ret

# incbin = ".incbin" string
:read_incbin
    inc.d [:included]
    cmp.d [:included], !most_included
    ja.b :too_many_files
    call :need_argument
    call :read_string
    call :path_beside_source
    call @is_regular_file
    jne @cannot_read
    call @read_file
    call @emit_bytes
    jmp :last_argument

# In: rax = the entry of a file's name. Out: rdi = its path, which starts from the folder of the source.
:path_beside_source
    call @name_of
    mov r8, rsi                 # r8, r9 = the name
    mov r9, rcx
    call @measure_text
    cmp rcx, r9
    jb @cannot_read             # it holds a zero
    mov rsi, [@culprit]
    xor ecx, ecx
    cmp.b [r8], ^slash
    je.b %>join
    call @measure_text
%shorten
    cmp.b [rsi, rcx, $-1], ^slash
    je.b %>join
    loop %<shorten
%join                           # rsi, rcx = the folder
    push rcx
    lea rcx, [rcx, r9, $1]
    call @allocate
    pop rcx
    mov rdi, rax
    movsb.rep
    mov rsi, r8
    mov rcx, r9
    movsb.rep
    mov rdi, rax
    ret

:too_many_files
    call @fail; .b "too many files are included\0"
:bad_alignment
    call @fail; .b "the alignment is no power of 2 in range\0"
:expected_name
    call @fail; .b "expected a name\0"
:expected_string
    call @fail; .b "expected a string\0"
:expected_end
    call @fail; .b "expected a separator or the end\0"
:missing_argument
    call @fail; .b "expected an argument\0"
:unknown_directive
    call @fail; .b "unknown directive\0"
