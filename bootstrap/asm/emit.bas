# Appends to the current section. Bytes gather into one Data record, where a near patch can still reach them.

.triple; arch "x86_64"; os "linux"

.import; :put_two_bytes, :put_byte, :put_index, :put_number, :put_bytes                             # object.bas
.import; :need_section, !section_size, !section_type, !section_align                                # sections.bas
.import; :fail                                                                                      # lib/fault.bas
.import; :lacks_bytes, !tag_data, !tag_skip, !tag_fill, !tag_align, !tag_patch, !type_hd, !type_vs  # lib/format.bas
.import; !v_at, !v_offset, !v_section                                                               # lib/value.bas
.export :flush_data, :emit_whole, :emit_bytes, :emit_zeros, :emit_padding, :patch

.const most_pending $127; no_operation $x90

.section "state"; type wr
:pending        .skip !most_pending
:pending_length .skip $4
:patch_bytes    .skip $8

.section "code"
# Writes the pending bytes, if there are any. Changes rax, rcx and rsi.
:flush_data
    xor ecx, ecx
    xchg ecx, [:pending_length]
    jrcxz %>done
    mov al, ^tag_data
    call @put_byte
    lea rsi, [:pending]
    jmp @put_bytes
%done
    ret

# Makes the section longer by rcx bytes. It is started if need be. Keeps rcx and rsi.
:grow
    push rcx
    push rsi
    call @need_section
    pop rsi
    pop rcx
    mov rax, [r14, ^section_size]
    add rax, rcx
    jc :section_too_large
    mov [r14, ^section_size], rax
    shr rax, $32
    jnz :section_too_large
    ret

# Appends an instruction or a datum, which is never divided between records. In: rsi, rcx = its bytes.
:emit_whole
    mov eax, [:pending_length]
    add eax, ecx
    cmp eax, !most_pending
    jbe.b :emit_bytes
    call :make_room
# In: rsi, rcx = any number of bytes.
:emit_bytes
    call :grow
    mov al, [r14, ^section_type]
    call @lacks_bytes
    jc :no_bytes
    jrcxz %>done
    lea rdi, [:pending]
%next
    cmp.d [:pending_length], !most_pending
    jb.b %>store
    call :make_room
%store
    mov edx, [:pending_length]
    lodsb
    mov [rdi, rdx], al
    inc.d [:pending_length]
    loop %<next
%done
    ret

# As `flush_data`, but changes rax only.
:make_room
    push rcx
    push rsi
    call :flush_data
    pop rsi
    pop rcx
    ret

# Appends rcx zeros, or reserves as many bytes.
:emit_zeros
    mov dl, ^tag_skip
# Grows the section by rcx bytes, and unless that is 0, writes the tag dl and rcx. Keeps rcx.
:emit_count
    push rdx
    call :grow
    pop rdx
    jrcxz %>done
    call :make_room
    mov al, dl
    call @put_byte
    mov rax, rcx
    jmp @put_number
%done
    ret

# Pads the section, which has started, to a multiple of 2 to the power al: code with no-ops, and the rest with zeros.
:emit_padding
    movzx ecx, al
    cmp al, [r14, ^section_align]
    jbe.b %>pad
    mov [r14, ^section_align], al
    mov ah, al
    mov al, ^tag_align
    call @put_two_bytes
%pad
    or rax, $-1
    shl rax, cl
    not rax
    mov rcx, [r14, ^section_size]
    neg rcx
    and rcx, rax
    jz.b %>done
    mov al, [r14, ^section_type]
    cmp al, ^type_vs
    je.b %>code
    cmp al, ^type_hd
    jne :emit_zeros
%code
    mov dl, ^tag_fill
    call :emit_count
    mov al, $1
    mov ah, !no_operation
    jmp @put_two_bytes
%done
    ret

# Fills in a field that was appended as zeros. In: rbp = its value; rax = its bits.
:patch
    test rax, rax
    jz.b %>done
    movzx.b edx, [rbp, ^v_at]
    add edx, [rbp, ^v_offset]
%trim
    test al, al
    jnz.b %>trimmed
    shr rax, $8
    inc edx
    jmp %<trim
%trimmed                        # rax = the bits from their first byte that is not 0; edx = the offset of that
    cmp r14, [rbp, ^v_section]
    jne.b :write_patch
    mov edi, [:pending_length]
    add rdi, rdx
    sub rdi, [r14, ^section_size]
    jb.b :write_patch
    lea rsi, [:pending]
%next
    or [rsi, rdi], al
    inc edi
    shr rax, $8
    jnz %<next
%done
    ret

# In: as at the end of `patch`.
:write_patch
    lea rsi, [:patch_bytes]
    mov [rsi], rax
    bsr rcx, rax
    shr ecx, $3
    inc ecx                     # the bytes up to the last that is not 0
    mov al, ^tag_patch
    call @put_byte
    mov rax, [rbp, ^v_section]
    call @put_index
    mov eax, edx
    call @put_number
    jmp @put_bytes

:no_bytes
    call @fail; .b "this type of section holds no bytes\0"
:section_too_large
    call @fail; .b "the section reaches 4 GiB\0"
