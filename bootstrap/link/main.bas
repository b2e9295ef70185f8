# link PROGRAM OBJECT...: joins objects for x86-64 into a static ELF executable with no symbols.
#
# Each object is read twice: to measure its sections and note its names, and once all have addresses, to copy its bytes.
#
# While records are read, these registers have one job each:
#   r12  the current piece, or 0        r14  the end of the records
#   r13  the module                     r15  the next byte
# A routine may change rax, rcx, rdx, rsi, rdi and r8 to r11, unless it says otherwise. One that is called for each
# entry of a scope has the entry in rbx, and may change every register.

.triple; arch "x86_64"; os "linux"

.import; :culprit, :fail, :usage, :exit                                                             # lib/fault.bas
.import; :output, :choose_output, :read_file, :write_output                                         # lib/files.bas
.import; :checksum, !magic, !version                                                                # lib/format.bas
.import; :open_heap                                                                                 # lib/heap.bas
.import; :intern, :append_entry, :for_each                                                          # lib/names.bas
.import; :image, :image_size, :lay_out, :start_image                                                # layout.bas
.import; :damaged                                                                                   # reader.bas
.import; :read_records                                                                              # records.bas
.import; :bind_import                                                                               # symbols.bas
.export :start, :blame_module, !scope_sections, !scope_pieces, !scope_imports, !scope_strings, !scope_exports
.export !module_name, !module_abi, !module_records, !module_end, !module_pieces, !module_imports

# The scopes of the name table. A module is an object, and a piece is one module's part of a section.
.const scope_modules $1; scope_sections $2; scope_pieces $3; scope_imports $4; scope_strings $5
.const scope_exports $6         # of labels; the next is that of constants

.const module_path $0; module_name $8; module_abi $16; module_records $24; module_end $32
.const module_pieces $40; module_imports $44    # how many it has
.const all_permissions $x1FF    # rwxrwxrwx, before the umask

.section "code"
# In: the stack holds the number of arguments, then a pointer to each, then 0.
:start
    pop rax
    cmp eax, $3
    jb.b :wrong_arguments
    pop rax
    pop rdi
    call @choose_output
    call @open_heap
    pop rdi
%object
    call :open_module
    call @read_records
    pop rdi
    test rdi, rdi
    jnz %<object

    call :blame_program
    call @lay_out
    mov edx, !scope_imports
    lea rsi, [@bind_import]
    call @for_each
    call :blame_program
    call @start_image
    mov edx, !scope_modules
    lea rsi, [:copy_module]
    call @for_each

    mov rsi, [@image]
    mov rcx, [@image_size]
    mov edx, !all_permissions
    call @write_output
    xor edi, edi
    jmp @exit

:wrong_arguments
    call @usage; .b "usage: link PROGRAM OBJECT...\0"

# Changes rax only.
:blame_program
    mov rax, [@output]
    mov [@culprit], rax
    ret

# In: r13 = a module. Changes rax only.
:blame_module
    mov rax, [r13, !module_path]
    mov [@culprit], rax
    ret

# In: rbx = a module.
:copy_module
    mov r13, rbx
    call :blame_module
    jmp @read_records

# Reads an object, and checks its header and checksum. In: rdi = its path. Out: r13 = its module.
:open_module
    mov [@culprit], rdi
    mov edx, !scope_modules
    xor ecx, ecx
    call @append_entry
    mov r13, rax
    mov rsi, [@culprit]
    mov [r13, !module_path], rsi
    call :file_stem
    mov edx, !scope_strings
    call @intern
    mov [r13, !module_name], rax

    mov rdi, [@culprit]
    call @read_file
    cmp.d [rsi], ^magic
    jne.b :not_an_object
    sub rcx, $4
    cmp rcx, $5
    jle @damaged
    cmp.b [rsi, $4], ^version
    jne.b :other_version
    lea rax, [rsi, $5]
    mov [r13, !module_records], rax
    call @checksum
    mov [r13, !module_end], rsi
    cmp eax, [rsi]
    jne @damaged
    ret

# In: rsi = a path. Out: rsi, rcx = its last part, up to its last dot unless that comes first.
:file_stem
    mov rdi, rsi
%part
    mov rsi, rdi
    xor edx, edx                # where the last dot is
%byte
    mov rcx, rdi
    sub rcx, rsi
    mov al, [rdi]
    inc rdi
    cmp al, $x2F                # /
    je %<part
    cmp al, $x2E                # .
    cmove edx, ecx
    test al, al
    jnz %<byte
    test edx, edx
    cmovnz ecx, edx
    ret

:not_an_object
    call @fail; .b "not an object\0"
:other_version
    call @fail; .b "the object has another format version\0"
