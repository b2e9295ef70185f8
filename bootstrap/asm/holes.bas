# Fields that were appended as zeros. Each becomes a patch or a relocation once its last label is defined.

.triple; arch "x86_64"; os "linux"

.import; :patch                                                                                     # emit.bas
.import; :blame_value, :resolve                                                                     # fields.bas
.import; :put_four_bytes, :put_two_bytes, :put_byte, :put_index, :put_number, :put_integer          # object.bas
.import; :put_presence                                                                              # object.bas
.import; :is_dec, !section_size                                                                     # sections.bas
.import; !s_kind, !kind_awaited, !s_waiting, !s_last_waiting                                        # symbols.bas
.import; :fail                                                                                      # lib/fault.bas
.import; !tag_relocation                                                                            # lib/format.bas
.import; :allocate                                                                                  # lib/heap.bas
.import; :apply, !op_add                                                                            # lib/number.bas
.import; :load_number, :store_number, :pack, !v_left, !v_right, !v_operator, !v_here, !v_slice_low  # lib/value.bas
.import; !v_slice_width, !v_width, !v_range, !v_origin, !v_at, !v_offset, !v_section, !value_size   # lib/value.bas
.export :leave_hole, :wake, !waiter_value

# Each label has a list of waiters, oldest first.
.const waiter_next $0; waiter_value $8; waiter_size $16

.section "code"
# In: rbp = a value that `fit` could not know, whose instruction or datum is now appended. Changes rbp.
:leave_hole
    call :is_waiting
    jne :settle
    mov ecx, ^value_size
    call @allocate
    mov rsi, rbp
    mov rdi, rax
    mov rbp, rax
    movsb.rep
    mov rdx, [rbp, ^v_left]
    call :wait_for
    mov rdx, [rbp, ^v_right]
# Adds the value at rbp to the waiters of rdx, if that is a label still to come.
:wait_for
    call :is_awaited
    jne.b %>done
    mov ecx, !waiter_size
    call @allocate
    mov [rax, !waiter_value], rbp
    lea rdi, [rdx, ^s_waiting]
    cmp.q [rdi], $0
    cmovne rdi, [rdx, ^s_last_waiting]
    mov [rdi, !waiter_next], rax
    mov [rdx, ^s_last_waiting], rax
%done
    ret

# Out: ZF if the value at rbp has a label still to come. Changes rdx only.
:is_waiting
    mov rdx, [rbp, ^v_left]
    call :is_awaited
    je.b %>done
    mov rdx, [rbp, ^v_right]
# Out: ZF if rdx, which may be 0, is such a label. Changes nothing.
:is_awaited
    cmp rdx, $1
    jb.b %>done
    cmp.b [rdx, ^s_kind], ^kind_awaited
%done
    ret

# Gives the place of the next byte to every value that waits for the label at rax. Changes rbp.
:wake
    push rbx
    push r12
    mov r12, rax                # r12 = the label; rbx = the waiter
    xor ebx, ebx
    xchg rbx, [rax, ^s_waiting]
%waiter
    test rbx, rbx
    jz.b %>done
    mov rbp, [rbx, !waiter_value]
    call @blame_value
    lea rdi, [rbp, ^v_left]
    mov cl, ^op_add
    cmp r12, [rdi]
    je.b %>substitute
    lea rdi, [rbp, ^v_right]
    mov cl, [rbp, ^v_operator]
%substitute
    mov [rdi], r14
    call @load_number
    mov rsi, [r14, ^section_size]
    xor edi, edi
    call @apply
    call @store_number
    cmp r12, [rbp, ^v_right]    # in `:a-:a`, the next waiter is this value again
    je.b %>next
    call :is_waiting
    je.b %>next
    call :settle
%next
    mov rbx, [rbx, !waiter_next]
    jmp %<waiter
%done
    pop r12
    pop rbx
    ret

# Fills the hole of the value at rbp, which waits for nothing more, or passes it on to the linker.
:settle
    call @resolve
    jc.b :write_relocation
    call @pack
    jmp @patch

# In: rbp = a value.
:write_relocation
    cmp.b [@is_dec], $0
    jne :dec_relocation
    mov al, ^tag_relocation
    call @put_byte
    mov rax, [rbp, ^v_section]
    call @put_index
    mov eax, [rbp, ^v_offset]
    call @put_number

    movzx.b eax, [rbp, ^v_at]   # and the low run starts at bit 0
    call @put_two_bytes
    movzx.b eax, [rbp, ^v_width]        # and there is no high run and no scale
    call @put_four_bytes
    movzx.b eax, [rbp, ^v_range]        # and the packing is plain
    call @put_two_bytes
    mov ax, [rbp, ^v_origin]    # and `v_bias`, which is below 128
    call @put_two_bytes

    mov rax, [rbp, ^v_left]
    call :put_base
    call @put_integer
    mov al, [rbp, ^v_operator]
    call @put_byte
    mov rax, [rbp, ^v_right]
    call :put_base
    mov al, [rbp, ^v_here]
    call @put_byte
    movzx.b eax, [rbp, ^v_slice_width]
    call @put_presence
    jz.b %>done
    mov ax, [rbp, ^v_slice_low] # and `v_slice_width`
    jmp @put_two_bytes
%done
    ret

# In: rax = a section, an import or 0.
:put_base
    test rax, rax
    jz @put_byte
    push rax
    mov al, [rax, ^s_kind]
    call @put_byte
    pop rax
    jmp @put_index

:dec_relocation
    call @fail; .b "a DEC cannot hold an address\0"
