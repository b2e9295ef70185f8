# Matches each import with an export.

.triple; arch "x86_64"; os "linux"

.import; :fail_about                                                                                # lib/fault.bas
.import; :allocate                                                                                  # lib/heap.bas
.import; :intern                                                                                    # lib/names.bas
.import; :store_number                                                                              # lib/value.bas
.import; :blame_module, !scope_imports, !scope_exports, !module_name, !module_abi, !module_imports  # main.bas
.import; :get_flag, :get_integer, :get_bytes, :get_optional_string, :get_piece, :add_numbered       # reader.bas
.import; :is_measuring, :check_offset, !piece_address                                               # records.bas
.export :read_import, :read_export, :bind_import, :find_start

# The entry of an exported name points to its latest export, which points to the one before.
.const export_older $0; export_low $8; export_high $16; export_module $32; export_size $40
.const export_piece $24         # 0 for a constant
# An import starts with the number that it is bound to. Its module and ABI are strings, or 0.
.const import_name $16; import_from $24; import_abi $32; import_owner $40

.section "tables"; type ro
:entry_name .b "start"

.section "code"
# Reads a linkage and a name. Out: rax = the entry that holds the exports of that name.
:get_linked_name
    call @get_flag
    push rax
    call @get_bytes
    pop rdx
    add edx, ^scope_exports
    jmp @intern

# Reads an Import record. Changes rbx.
:read_import
    mov eax, [r13, ^module_imports]
    inc.d [r13, ^module_imports]
    mov edx, ^scope_imports
    call @add_numbered
    mov rbx, rax
    mov [rbx, !import_owner], r13
    call :get_linked_name
    mov [rbx, !import_name], rax
    call @get_optional_string
    mov [rbx, !import_from], rax
    call @get_optional_string
    mov [rbx, !import_abi], rax
    ret

# Reads an Export record. Changes rbx and rbp.
:read_export
    call :get_linked_name
    mov rbp, rax
    mov ecx, !export_size
    call @allocate
    mov rbx, rax
    mov [rbx, !export_module], r13
    call @get_flag
    jz.b %>number
    call @get_piece
%number
    mov [rbx, !export_piece], rax
    mov rdi, rax
    call @get_integer
    mov [rbx, !export_low], rax
    mov [rbx, !export_high], rdx
    test rdi, rdi
    jz.b %>keep
    or rax, rdx                 # so a negative offset is too large
    call @check_offset
%keep
    call @is_measuring
    jne.b %>done
    mov rax, [rbp]
    mov [rbx, !export_older], rax
    mov [rbp], rbx
%done
    ret

# Gives an import its number, once the pieces have addresses. In: rbx = the import.
:bind_import
    mov r13, [rbx, !import_owner]
    call @blame_module
    mov rax, [rbx, !import_name]
    mov r8, [rbx, !import_from]
    mov r9, [rbx, !import_abi]
    test r9, r9
    cmovz r9, [r13, ^module_abi]
    call :find_export
    jz :undefined
    call :export_number
    mov rbp, rbx
    jmp @store_number

# Out: rax = the address of the exported label `start`, or ZF if there is none.
:find_start
    mov edx, ^scope_exports
    lea rsi, [:entry_name]
    mov ecx, $5
    call @intern
    xor r8d, r8d
    xor r9d, r9d
    call :find_export
    jz.b %>done
    call :export_number
    test rdi, rdi
%done
    ret

# Finds the one export that suits. Where either side names no ABI, any suits.
# In: rax = the entry of a name, which is kept; r8 = a module's name or 0; r9 = an ABI or 0. Out: rdi, or 0 and ZF.
:find_export
    xor edi, edi
    mov rsi, rax                # as if the entry were an export
%next
    mov rsi, [rsi, !export_older]
    test rsi, rsi
    jz.b %>done
    mov rdx, [rsi, !export_module]
    test r8, r8
    jz.b %>abi
    cmp r8, [rdx, ^module_name]
    jne %<next
%abi
    mov rcx, [rdx, ^module_abi]
    jrcxz %>suits
    test r9, r9
    jz.b %>suits
    cmp r9, rcx
    jne %<next
%suits
    test rdi, rdi
    jnz.b :ambiguous
    mov rdi, rsi
    jmp %<next
%done
    test rdi, rdi
    ret

# In: rdi = an export. Out: rdx:rax = its number or address. Changes rcx too.
:export_number
    mov rax, [rdi, !export_low]
    mov rdx, [rdi, !export_high]
    mov rcx, [rdi, !export_piece]
    jrcxz %>done
    add rax, [rcx, ^piece_address]
%done
    ret

:undefined
    call @fail_about; .b "no object exports \0"
:ambiguous
    call @fail_about; .b "two objects export \0"
