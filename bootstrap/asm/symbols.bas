# Labels, constants, imports and exports, as entries of the name table.

.triple; arch "x86_64"; os "linux"

.import; :blame_value                                                                               # fields.bas
.import; :wake, !waiter_value                                                                       # holes.bas
.import; :put_two_bytes, :put_byte, :put_index, :put_number, :put_integer, :put_presence, :put_name # object.bas
.import; :need_section, !section_size                                                               # sections.bas
.import; :line, :fail_about                                                                         # lib/fault.bas
.import; !tag_export, !tag_label                                                                    # lib/format.bas
.import; :intern, :for_each                                                                         # lib/names.bas
.export :intern_token, :scope_behind, :define_label, :define_relative, :claim, :finish_symbols, :undefined, :duplicate
.export !scope_labels, !scope_constants, !scope_external_labels, !scope_external_constants, !scope_exported_labels
.export !scope_modules, !scope_sections, !scope_strings, !s_low, !s_high, !s_base, !s_value_size, !s_kind, !kind_awaited
.export !kind_defined, !kind_export, !s_linkage, !s_line, !s_number, !s_waiting, !s_last_waiting

.const scope_labels $1; scope_constants $2; scope_external_labels $3; scope_external_constants $4
.const scope_exported_labels $5; scope_exported_constants $6; scope_modules $7; scope_sections $8; scope_strings $9

.const s_low $0; s_high $8; s_base $16; s_value_size $24    # as in a value: the number, and a label's section
.const s_kind $24               # one of the three below, `base_section` or `base_import`
.const kind_awaited $0; kind_defined $3; kind_export $4
.const s_linkage $25            # of an export, whose `s_base` is its symbol
.const s_line $28               # of an export
.const s_number $32             # of a section or an import, in the object
.const s_waiting $40; s_last_waiting $48        # the references that wait for a label

.section "code"
# In: rdx = a scope. Out: rax = the entry for the token's text; CF if it is new. Changes rcx, rsi, rdi and r8.
:intern_token
    mov rsi, r12
    mov rcx, r13
    jmp @intern

# Out: rdx = the scope of this section's latest `%name` labels. The next number is that of the ones to come. Keeps r9.
:scope_behind
    call @need_section
    mov rdx, r14
    ret

# Defines the token, `:name`, as the place of the next byte.
:define_label
    call @need_section
    mov edx, !scope_labels
    call :intern_token
    call :claim
    call :set_place
    jmp @wake

# Defines the token, `%name`. It is the label that waiting references meant, and the one behind from now on.
:define_relative
    call :scope_behind
    call :intern_token
    call :set_place
    inc rdx
    call :intern_token
    jmp @wake

# Makes the symbol at rax a label for the next byte. Changes rcx only.
:set_place
    mov rcx, [r14, ^section_size]
    mov [rax, !s_low], rcx
    mov [rax, !s_base], r14
    mov.b [rax, !s_kind], !kind_defined
    ret

# Marks the symbol at rax as defined, which it must not be yet. Changes nothing.
:claim
    cmp.b [rax, !s_kind], !kind_awaited
    jne :duplicate
    mov.b [rax, !s_kind], !kind_defined
    ret

# Refuses what is still undefined, then writes the Label and Export records.
:finish_symbols
    xor edx, edx
    lea rsi, [:check_not_awaited]
    call @for_each
    mov dl, !scope_labels
    lea rsi, [:write_label]
    call @for_each
    xor edx, edx
    lea rsi, [:write_export]
    jmp @for_each

# In: rbx = any entry.
:check_not_awaited
    mov rax, [rbx, !s_waiting]
    test rax, rax
    jz.b %>done
    mov rbp, [rax, ^waiter_value]
    call @blame_value
    mov rax, rbx
    jmp.b :undefined
%done
    ret

# In: rbx = a label. One that is undefined was only exported, which `write_export` refuses.
:write_label
    cmp.b [rbx, !s_kind], !kind_defined
    jne.b %>done
    mov al, ^tag_label
    call @put_byte
    mov rax, rbx
    call @put_name
    mov rax, [rbx, !s_base]
    call @put_index
    mov rax, [rbx, !s_low]
    jmp @put_number
%done
    ret

# In: rbx = any entry.
:write_export
    cmp.b [rbx, !s_kind], !kind_export
    jne.b %>done
    mov eax, [rbx, !s_line]
    mov [@line], eax
    mov rbp, [rbx, !s_base]
    mov rax, rbp
    cmp.b [rax, !s_kind], !kind_defined
    jne.b :undefined
    mov al, ^tag_export
    mov ah, [rbx, !s_linkage]
    call @put_two_bytes
    mov rax, rbx
    call @put_name
    mov rax, [rbp, !s_base]
    call @put_presence
    jz.b %>value
    call @put_index
%value
    jmp @put_integer
%done
    ret

# In: rax = the symbol.
:undefined
    call @fail_about; .b "not defined: \0"
:duplicate
    call @fail_about; .b "given twice: \0"
