# Reads the records of a module. `image` is 0 in the first reading, and holds the program in the second.
#
# The routine for a record starts after its tag, and may change rbx and rbp too.

.triple; arch "x86_64"; os "linux"

.import; :fail_about, :fail                                                                         # lib/fault.bas
.import; :lacks_bytes, !cpu_x86_64, !tag_end, !tag_signature, !type_io, !most_alignment             # lib/format.bas
.import; :intern, :append_entry, :name_of                                                           # lib/names.bas
.import; :image, !section_in_file, !section_type                                                    # layout.bas
.import; !scope_sections, !scope_pieces, !module_abi, !module_records, !module_end, !module_pieces  # main.bas
.import; :get_byte, :get_at_most, :get_flag, :get_count, :get_bytes, :get_optional_string           # reader.bas
.import; :get_piece, :add_numbered, :damaged                                                        # reader.bas
.import; :read_relocation                                                                           # relocation.bas
.import; :read_import, :read_export                                                                 # symbols.bas
.export :read_records, :is_measuring, :or_bytes, :bytes_of_piece, :check_offset, !piece_address, !piece_section
.export !piece_offset, !piece_size, !piece_align

# A piece starts as a bound import does, with the number that it stands for: its address.
.const piece_address $0; piece_section $16; piece_offset $24; piece_size $32; piece_written $40; piece_align $48
.const compiled_marker $x6162622E; compiled_marker_end $x65     # `.bbae`, the section that BBAE's objects have
.const no_system $x656E6F6E     # `none`

.section "state"; type wr
:has_triple .skip $1
:os         .skip $8            # the string that the objects so far agree on, or 0

.section "tables"; type ro
# The distance to the routine for each tag, from `tag_triple` on.
:routines
    .b2 :read_triple-%., :read_section-%., :read_resume-%., :read_data-%., :read_skip-%., :read_fill-%.
    .b2 :read_align-%., :read_patch-%., @read_relocation-%., @read_import-%., @read_export-%., :read_label-%.
    .b2 :read_signature-%.

.section "code"
# In: r13 = the module.
:read_records
    mov r15, [r13, ^module_records]
    mov r14, [r13, ^module_end]
    xor r12d, r12d
    mov [r13, ^module_pieces], r12      # and `module_imports`
    mov [:has_triple], r12b
%record
    mov cl, ^tag_signature
    call @get_at_most
    cmp al, ^tag_end
    je.b %>end
    lea rsi, [:routines-$2]
    lea rsi, [rsi, rax*$2]
    movsx.w rax, [rsi]
    add rax, rsi
    call rax
    jmp %<record
%end
    cmp r15, r14
    jne @damaged
# Fails unless the Triple has come. Changes nothing.
:need_triple
    cmp.b [:has_triple], $0
    je @damaged
    ret

# Out: ZF in the first reading. Changes nothing.
:is_measuring
    cmp.q [@image], $0
    ret

:read_triple
    xor.b [:has_triple], $1
    jz @damaged
    call @get_byte
    cmp al, ^cpu_x86_64
    jne :unsupported
    call @get_optional_string
    test rax, rax
    jz.b %>abi
    call @name_of
    cmp ecx, $4
    jne.b %>agree
    cmp.d [rsi], !no_system
    je :unsupported
%agree
    mov rcx, [:os]
    mov [:os], rax
    jrcxz %>abi
    cmp rax, rcx
    jne :other_system
%abi
    call @get_optional_string
    mov [r13, ^module_abi], rax
    ret

:read_section
    call :need_triple
    call @get_optional_string
    mov rbx, rax                # rbx = the name; r9b = the type; r10b = the alignment
    mov cl, ^type_io
    call @get_at_most
    mov r9d, eax
    mov cl, ^most_alignment
    call @get_at_most
    mov r10d, eax
    call @get_flag              # no source for x86-64 gives an address
    jnz :unsupported
    mov eax, [r13, ^module_pieces]
    inc.d [r13, ^module_pieces]
    mov edx, ^scope_pieces
    call @add_numbered
    mov r12, rax
    jnc.b %>done                # the second reading
    mov [r12, !piece_align], r10b
    call :section_named
    mov [r12, !piece_section], rax
%done
    ret

# In: rbx = a string, or 0 for a DEC; r9b = a type. Out: rax = the section, which is made if need be.
:section_named
    mov edx, ^scope_sections
    xor ecx, ecx
    test rbx, rbx
    jnz.b %>named
    call @append_entry
    jmp.b %>new
%named
    mov rax, rbx
    call @name_of
    cmp ecx, $5
    jne.b %>join
    cmp.d [rsi], !compiled_marker
    jne.b %>join
    cmp.b [rsi, $4], !compiled_marker_end
    je :unsupported             # it needs the start-up code of `bas link`
%join
    call @intern
    jc.b %>new
    cmp [rax, ^section_type], r9b
    jne :other_type
%new
    mov [rax, ^section_type], r9b
    ret

:read_resume
    call @get_piece
    mov r12, rax
    ret

:read_align
    mov cl, ^most_alignment
    call @get_at_most
    test r12, r12
    jz @damaged
    cmp al, [r12, !piece_align]
    jbe.b %>done
    mov [r12, !piece_align], al
%done
    ret

:read_skip
    call @get_count
# Makes room for rax more bytes in the current piece. Out: rax = their offset; ZF in the first reading. Changes rdi too.
:extend_piece
    test r12, r12
    jz @damaged
    lea rdi, [r12, !piece_size]
    call :is_measuring
    je.b %>add
    lea rdi, [r12, !piece_written]
%add
    xadd [rdi], rax
    jc @damaged
    cmp.d [rdi, $4], $0
    jne @damaged
    jmp :is_measuring

:read_fill
    call @get_count
    mov ebx, eax
    jmp.b :read_pattern

:read_data
    mov ebx, $1
# Reads bytes, and appends them rbx times.
:read_pattern
    call @get_bytes
    mov rax, rcx
    imul rax, rbx
    mov rdx, rax
    call :extend_piece
    je.b %>done
    mov rdi, r12
    call :bytes_of_piece
    test rdx, rdx
    jz.b %>done
%again
    call :or_bytes
    dec ebx
    jnz %<again
%done
    ret

:read_patch
    call @get_piece
    mov rbx, rax
    call @get_count
    push rax
    call @get_bytes
    pop rax
    call :is_measuring
    je.b %>done
    mov rdi, rbx
    mov rdx, rcx
    call :bytes_of_piece
# ORs bytes in, as a relocation may have been there first. In: rsi, rcx = the bytes; rdi = where. Out: rdi = their end.
# Changes rax and rdx too.
:or_bytes
    xor edx, edx
%byte
    cmp rdx, rcx
    je.b %>done
    mov al, [rsi, rdx]
    or [rdi], al
    inc rdi
    inc rdx
    jmp %<byte
%done
    ret

# In: rdi = a piece; rax = an offset; rdx = a length. Out: rdi = where those bytes are in `image`. Changes rax and r8.
:bytes_of_piece
    lea r8, [rax, rdx]
    cmp r8, [rdi, !piece_size]
    ja @damaged
    add rax, [rdi, !piece_offset]
    mov r8, [rdi, !piece_section]
    add rax, [r8, ^section_in_file]
    add rax, [@image]
    mov rdi, rax
    mov al, [r8, ^section_type]
    call @lacks_bytes
    jc @damaged
    ret

:read_label
    call @get_bytes
    call @get_piece
    mov rdi, rax
    call @get_count
# Fails, in the second reading, unless the offset rax is in the piece rdi or at its end. Changes nothing.
:check_offset
    call :is_measuring
    je.b %>done
    cmp rax, [rdi, !piece_size]
    ja @damaged
%done
    ret

:read_signature
    call @get_bytes
    jmp @get_bytes

:other_type
    call @fail_about; .b "an earlier object gives another type to the section \0"
:other_system
    call @fail_about; .b "an earlier object is not for the system \0"
:unsupported
    call @fail; .b "only BAS objects for x86-64 with an operating system can be linked\0"
