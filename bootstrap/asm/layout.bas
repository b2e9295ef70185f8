# Lays out an instruction whose operands fit a row: prefixes, REX or VEX, opcode, ModRM, SIB, displacement, tail.
#
# rdi is the place of the next byte throughout.

.triple; arch "x86_64"; os "linux"

.import; :address, :is_narrow, :displacement, :segment_prefix, :address_length, :address_bytes      # address.bas
.import; !displacement_known, !displacement_relative, !displacement_far                             # address.bas
.import; :emit_whole                                                                                # emit.bas
.import; :fit                                                                                       # fields.bas
.import; :leave_hole                                                                                # holes.bas
.import; :size, :prefix, !lock_prefix                                                               # mnemonic.bas
.import; :opcode, :marks, :map, :mandatory, :extension, :reg, :rm, :in_memory, :vvvv, :rex          # search.bas
.import; :has_high_byte, :jumps, :tail_length, :tail_hole, :tail, !rex_w                            # search.bas
.import; !mark_o16, !mark_a32, !mark_w, !mark_lock, !mark_rep, !mark_sized, !mark_vex               # table.bas
.import; :fail                                                                                      # lib/fault.bas
.import; :out_of_range, !v_at, !range_signed, !origin_address, !origin_distance                     # lib/value.bas
.export :lay_out, :emit_instruction

.const operand_size_prefix $x66; address_size_prefix $x67; escape $x0F; long_vex $xC4

.section "state"; type wr
:bytes          .skip $24
:byte_count     .skip $4
:address_hole   .skip $8        # the displacement, if this line cannot know it

.section "tables"; type ro
:displacement_field .b $32, ^range_signed, ^origin_address, $0

.section "code"
# Out: `bytes`, `byte_count` and `address_hole`. A fault here rules the row out. Changes rbp.
:lay_out
    test.b [@marks], ^mark_w
    jz.b %>check
    or.b [@rex], ^rex_w
%check
    call :check_row
    lea rdi, [:bytes]
    call :lay_optional_prefixes
    call :lay_opcode
    call :lay_modrm
    lea rdx, [:bytes]
    mov r8, rdi
    sub r8, rdx                 # r8 = where the tail starts
    lea rsi, [@tail]
    mov ecx, [@tail_length]
    lea eax, [r8, rcx]
    mov [:byte_count], eax
    movsb.rep
    mov rbp, [@tail_hole]
    test rbp, rbp
    jz.b :fill_displacement
    mov [rbp, ^v_at], r8b
# Fills in a displacement that had to wait for its place and the instruction's length. In: r8 = where it ends.
:fill_displacement
    and.q [:address_hole], $0
    cmp.b [@in_memory], $0
    je.b %>done
    mov cl, [@displacement]
    cmp cl, ^displacement_known
    je.b %>done
    cmp cl, ^displacement_far
    je @out_of_range
    mov rbp, [@address]
    sub r8d, $4
    mov [rbp, ^v_at], r8b
    mov eax, [:displacement_field]
    cmp cl, ^displacement_relative
    jne.b %>fit
    rol eax, $16                # ax = the origin and the bias
    mov al, ^origin_distance
    mov ah, [:byte_count]
    rol eax, $16
%fit
    xor ecx, ecx
    call @fit
    jc.b %>hole
    movzx.b ecx, [rbp, ^v_at]
    lea rdi, [:bytes]
    mov [rdi, rcx], eax
    ret
%hole
    mov [:address_hole], rbp
%done
    ret

# Appends what `lay_out` made. Changes rbp.
:emit_instruction
    lea rsi, [:bytes]
    mov ecx, [:byte_count]
    call @emit_whole
    mov rbp, [:address_hole]
    call %>leave
    mov rbp, [@tail_hole]
%leave
    test rbp, rbp
    jnz @leave_hole
    ret

# Checks what concerns the row as a whole.
:check_row
    mov dl, [@marks]
    mov rcx, [@address]
    cmp.b [@has_high_byte], $0
    je.b %>size
    cmp.b [@rex], $0
    jne :high_byte
%size
    cmp.b [@size], $0
    jne.b %>has_size
    jrcxz %>prefix
    test dl, ^mark_sized
    jnz.b :ambiguous_size
%has_size
    test rcx, rcx
    jnz.b %>prefix
    cmp cl, [@jumps]
    je.b :stray_size
%prefix
    mov al, [@prefix]
    test al, al
    jz.b %>done
    cmp al, ^lock_prefix
    mov al, ^mark_rep
    jne.b %>marked
    jrcxz :stray_prefix
    mov al, ^mark_lock
%marked
    test dl, al
    jz.b :stray_prefix
%done
    ret

:stray_prefix
    call @fail; .b "the prefix does not go with this form\0"
:stray_size
    call @fail; .b "a size needs a memory operand\0"
:ambiguous_size
    call @fail; .b "give the size: .b, .w, .d or .q\0"
:high_byte
    call @fail; .b "ah, bh, ch and dh cannot go with REX\0"

# Lays out the segment, address size, operand size and `lock` or `rep`, in the order of GNU as.
:lay_optional_prefixes
    mov dl, [@marks]
    cmp.q [@address], $0
    je.b %>marked
    mov al, [@segment_prefix]
    call :lay_unless_zero
    cmp.b [@is_narrow], $0
    jne.b %>address_size
%marked
    test dl, ^mark_a32
    jz.b %>operand_size
%address_size
    mov al, !address_size_prefix
    stosb
%operand_size
    test dl, ^mark_o16
    jz.b %>modifier
    mov al, !operand_size_prefix
    stosb
%modifier
    mov al, [@prefix]
# In: al. Changes rdi only.
:lay_unless_zero
    test al, al
    jz.b %>done
    stosb
%done
    ret

# Lays out the mandatory prefix, REX and the map, or VEX in their place, and then the opcode.
:lay_opcode
    test.b [@marks], ^mark_vex
    jz.b %>legacy
    call :lay_vex
    jmp.b %>opcode
%legacy
    mov al, [@mandatory]
    call :lay_unless_zero
    mov al, [@rex]
    call :lay_unless_zero
    mov al, !escape
    cmp al, [@map]
    jae.b %>map
    stosb
%map
    mov al, [@map]
    call :lay_unless_zero
%opcode
    mov al, [@opcode]
    stosb
    ret

# Every row here with VEX is in map 38 or 3a, so the prefix has three bytes: c4, ~RXB and the map, then W, ~vvvv and pp.
:lay_vex
    mov al, !long_vex
    stosb
    mov al, [@rex]
    not al
    shl al, $5
    cmp.b [@map], $x3A
    sbb al, $-3                 # plus 2 for 38, and 3 for 3a
    stosb
    mov al, [@rex]
    and al, $8
    add al, al
    or al, [@vvvv]
    xor al, $15
    shl al, $3
    mov cl, [@mandatory]
    test cl, cl
    jz.b %>last
    inc eax                     # 1 for 66
    cmp cl, $xF2
    jb.b %>last
    sete cl
    add al, cl
    inc eax                     # 2 for f3, and 3 for f2
%last
    stosb
    ret

# Lays out ModRM, and the SIB byte and displacement of an address.
:lay_modrm
    mov dl, [@reg]
    or dl, [@extension]
    shl dl, $3
    cmp.b [@in_memory], $0
    jne.b %>memory
    mov al, [@rm]
    test al, al
    jz.b %>whole
    or al, dl
    stosb
    ret
%whole
    mov al, [@extension]
    jmp :lay_unless_zero
%memory
    lea rsi, [@address_bytes]
    movzx.b ecx, [@address_length]
    mov rax, rdi
    movsb.rep
    or [rax], dl
    ret
