# Gives each piece an address and a place in the file, and writes the ELF headers.
#
# Sections are ordered by type, so that each set of permissions is one segment. The file has no gap between segments;
# in memory, each starts a page further on.

.triple; arch "x86_64"; os "linux"

.import; :fail                                                                                      # lib/fault.bas
.import; !type_ro, !type_rw, !type_wr, !type_hd, !type_vs, !type_ip, !type_op, !type_io             # lib/format.bas
.import; :allocate                                                                                  # lib/heap.bas
.import; :for_each                                                                                  # lib/names.bas
.import; !scope_sections, !scope_pieces                                                             # main.bas
.import; !piece_address, !piece_section, !piece_offset, !piece_size, !piece_align                   # records.bas
.import; :find_start                                                                                # symbols.bas
.export :image, :image_size, :lay_out, :start_image, !section_in_file, !section_type

.const section_address $0; section_in_file $8; section_size $16; section_type $24; section_align $25
.const load_address $x400000; page $x1000; most_bytes $x40000000
.const executable $1; writable $2; readable $4

# The fields of a program header.
.const p_type $0; p_flags $4; p_offset $8; p_vaddr $16; p_paddr $24; p_filesz $32; p_memsz $40; p_align $48
.const header_size $56; pt_load $1; pt_gnu_stack $x6474E551

.section "state"; type wr
:image              .skip $8    # the program, once it is laid out
:image_size         .skip $8
:next_address       .skip $8
:last_permissions   .skip $1    # of the latest section that is not empty
:wanted_type        .skip $1
:permissions_seen   .skip $4    # a bit for each set
:header             .skip $8    # the latest program header
:no_header          .skip !header_size          # stands before the first
:program_headers    .skip !header_size*$5       # at most four segments, and the stack

.section "headers"; type rw
:file_header
    .b $x7F, "ELF", $2, $1, $1, $0      # 64 bits, little-endian, version 1
    .b8 $0
    .b2 $2, $62                 # an executable for x86-64
    .b4 $1
:entry
    .b8 $0, $64, $0             # and the offsets of the program headers and the section headers
    .b4 $0
    .b2 $64, !header_size
:header_count
    .b2 $1, $0, $0, $0          # that of the stack, so far; and no sections
:file_header_end

.section "tables"; type ro
:type_order     .b ^type_vs, ^type_hd, ^type_ro, ^type_rw, ^type_wr, ^type_ip, ^type_op, ^type_io
:type_order_end
:permissions                    # of ro, rw, wr, hd, vs, ip, op and io
    .b !readable, !readable|!writable, !readable|!writable, !executable, !readable|!executable
    .b !readable, !writable, !readable|!writable

.section "code"
# Changes every register.
:lay_out
    lea rsi, [:append_piece]
    call :for_each_piece
    lea rsi, [:count_segment]
    call :for_each_section
    movzx.w eax, [:header_count]
    imul eax, !header_size
    add eax, :file_header_end-:file_header
    mov [:image_size], rax
    add eax, !load_address
    mov [:next_address], rax
    lea rax, [:no_header]
    mov [:header], rax
    lea rbx, [:type_order]
%type
    mov al, [rbx]
    mov [:wanted_type], al
    lea rsi, [:place_section]
    call :for_each_section
    inc rbx
    lea rax, [:type_order_end]
    cmp rbx, rax
    jne %<type
    lea rsi, [:place_piece]
# These two are `for_each` for one scope.
:for_each_piece
    mov edx, ^scope_pieces
    jmp @for_each
:for_each_section
    mov edx, ^scope_sections
    jmp @for_each

# Puts a piece at the end of its section. An empty one causes no padding. In: rbx = the piece.
:append_piece
    mov rdi, [rbx, ^piece_section]
    mov rax, [rdi, !section_size]
    mov rsi, [rbx, ^piece_size]
    test rsi, rsi
    jz.b %>append
    mov cl, [rbx, ^piece_align]
    call :align_up
    cmp cl, [rdi, !section_align]
    jbe.b %>append
    mov [rdi, !section_align], cl
%append
    mov [rbx, ^piece_offset], rax
    add rax, rsi
    mov [rdi, !section_size], rax
    shr rax, $32
    jnz :too_big
    ret

# In: rbx = a piece, whose section has its address.
:place_piece
    mov rax, [rbx, ^piece_section]
    mov rax, [rax, !section_address]
    add rax, [rbx, ^piece_offset]
    mov [rbx, ^piece_address], rax
    ret

# Rounds rax up to a multiple of 2 to the power cl. Changes nothing else.
:align_up
    neg rax
    sar rax, cl
    shl rax, cl
    neg rax
    ret

# In: rbx = a section. Out: ecx = its type; edx = its permissions; ZF if it is empty. Changes nothing else.
:describe
    movzx.b ecx, [rbx, !section_type]
    lea rdx, [:permissions]
    movzx.b edx, [rdx, rcx]
    cmp.q [rbx, !section_size], $0
    ret

# Counts a program header for a section's permissions, if they are new. An interface is not loaded. In: rbx.
:count_segment
    call :describe
    je.b %>done
    cmp cl, ^type_ip
    jae.b %>done
    bts [:permissions_seen], edx
    jc.b %>done
    inc.w [:header_count]
%done
    ret

# Gives a section the next address, if it has the wanted type. In: rbx.
:place_section
    mov al, [:wanted_type]
    cmp al, [rbx, !section_type]
    jne.b %>done
    mov rax, [:next_address]
    mov [rbx, !section_address], rax
    call :describe
    je.b %>done
    mov cl, dl
    xchg cl, [:last_permissions]
    test cl, cl
    jz.b %>align
    cmp cl, dl
    je.b %>align
    add rax, !page
%align
    mov cl, [rbx, !section_align]
    call :align_up
    mov [rbx, !section_address], rax
    mov rcx, [rbx, !section_size]
    add rcx, rax
    mov [:next_address], rcx
    cmp.b [rbx, !section_type], ^type_ip
    jb.b :load_section
%done
    ret

# Adds a section to the latest segment, or to a new one. In: rbx; rax = its address; edx = its permissions.
:load_section
    mov rdi, [:header]
    cmp edx, [rdi, !p_flags]
    je.b %>extend
    call :add_header
    mov.b [rdi, !p_type], !pt_load
    mov [rdi, !p_vaddr], rax
    mov [rdi, !p_paddr], rax
    mov.w [rdi, !p_align], !page
    mov ecx, eax                # the next offset that has the same place in its page as the address
    sub ecx, [:image_size]
    and ecx, !page-$1
    add rcx, [:image_size]
    mov [rdi, !p_offset], rcx
%extend
    sub rax, [rdi, !p_vaddr]
    mov rcx, [rdi, !p_offset]
    lea rdx, [rcx, rax]
    mov [rbx, !section_in_file], rdx
    add rax, [rbx, !section_size]
    mov [rdi, !p_memsz], rax
    cmp.b [rbx, !section_type], ^type_wr
    je.b %>done
    mov [rdi, !p_filesz], rax
    add rax, rcx
    mov [:image_size], rax
    cmp rax, !most_bytes
    ja :too_big
%done
    ret

# In: edx = permissions. Out: rdi = a new program header that has them. Changes nothing else.
:add_header
    add.q [:header], !header_size
    mov rdi, [:header]
    mov [rdi, !p_flags], edx
    ret

# Makes `image`: the headers, then zeros. The program starts at `start`, or else at its first code.
:start_image
    call @find_start
    jz.b %>first_code
    mov [:entry], rax
    jmp.b %>write
%first_code
    lea rsi, [:offer_entry]
    call :for_each_section
    cmp.q [:entry], $0
    je.b :no_code
%write
    mov edx, !readable|!writable
    call :add_header
    mov.d [rdi, !p_type], !pt_gnu_stack
    mov rcx, [:image_size]
    call @allocate
    mov [:image], rax
    mov rdi, rax
    lea rsi, [:file_header]
    mov ecx, :file_header_end-:file_header
    movsb.rep
    lea rsi, [:program_headers]
    movzx.w ecx, [:header_count]
    imul ecx, !header_size
    movsb.rep
    ret

# Makes a section the entry point, if it is the first with code. In: rbx.
:offer_entry
    call :describe
    je.b %>done
    test dl, !executable
    jz.b %>done
    cmp.q [:entry], $0
    jne.b %>done
    mov rax, [rbx, !section_address]
    mov [:entry], rax
%done
    ret

:no_code
    call @fail; .b "the program has no code to start at\0"
:too_big
    call @fail; .b "the program is too large\0"
