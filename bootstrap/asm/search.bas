# Finds the first row of the table that takes the operands. table.bas explains its lists.
#
# Within `encode`, r12 is the group and r13 the form being tried, rbp an operand, and rbx its slot. While a row is
# tried, a fault only rules that row out. If no row fits, the last such fault is the one reported.

.triple; arch "x86_64"; os "linux"

.import; :address, :is_absolute, :address_rex                                                       # address.bas
.import; :known_number, :fit, :has_sign, :not_known                                                 # fields.bas
.import; !end_of_list                                                                               # keywords.bas
.import; :lay_out, :emit_instruction                                                                # layout.bas
.import; :blame_statement                                                                           # main.bas
.import; :groups, :size                                                                             # mnemonic.bas
.import; :operands, :operand_count                                                                  # operands.bas
.import; :need_section                                                                              # sections.bas
.import; :styles, :slots, :families, !class_r8, !class_high, !rule_reg, !rule_rm, !rule_op          # table.bas
.import; !rule_both, !rule_vvvv, !rule_immediate, !rule_target, !rule_offset, !rule_exactly         # table.bas
.import; :rescue, :report                                                                           # lib/fault.bas
.import; !v_width, !v_class, !v_register, !value_size                                               # lib/value.bas
.export :opcode, :marks, :map, :mandatory, :extension, :reg, :rm, :in_memory, :vvvv, :rex, :has_high_byte, :jumps
.export :tail_length, :tail_hole, :tail, :encode, :group_style, !rex_b, !rex_x, !rex_w

.const group_opcode $0; group_style $1; group_family $2; group_size $3
.const form_count $0; form_opcode $1; form_style $2; form_slots $3
.const slot_classes $0; slot_rule $4; slot_argument $5; slot_known $6; slot_field $7; slot_size $11

.const rex_b $x41; rex_x $x42; rex_r $x44; rex_w $x48
.const rex_alone $x40           # turns `ah`, `ch`, `dh` and `bh` into `spl`, `bpl`, `sil` and `dil`
.const direct $xC0              # ModRM.mod where `rm` is a register

.section "state"; type wr
:search_stack   .skip $8        # rsp between rows
:objection      .skip $8        # the message to report if no row fits
:opcode         .skip $1        # of the row, as are the next four
:marks          .skip $1
:map            .skip $1
:mandatory      .skip $1        # a prefix, or 0
:extension      .skip $1        # ModRM.reg, a whole ModRM byte, or 0
:parts                          # what the operands add to the row; these start as zeros
:reg            .skip $1        # ModRM.reg
:rm             .skip $1        # ModRM without its `reg` if `rm` is a register
:in_memory      .skip $1        # `rm` is the address
:vvvv           .skip $1
:rex            .skip $1        # the whole prefix, or 0
:has_high_byte  .skip $1
:jumps          .skip $1        # there is a distance, which may have a size
:tail_length    .skip $4
:tail_hole      .skip $8        # the value at the start of the tail, if this line cannot know it
:tail           .skip $16       # immediates, a distance or a 64-bit address
:parts_end

.section "code"
# Appends the instruction that was just read. Changes rbp.
:encode
    push rbx
    push r12
    push r13
    call @blame_statement
    call @need_section
    mov [:search_stack], rsp
    lea rax, [:no_form]
    mov [:objection], rax
    lea rax, [%>objection]
    mov [@rescue], rax
    mov r12, [@groups]
%group
    movzx.b eax, [r12, !group_family]
    lea r13, [@families]
    movzx.w eax, [r13, rax*$2]
    add r13, rax
%form
    mov al, [r13, !form_count]
    cmp al, ^end_of_list
    je.b %>next_group
    cmp al, [@operand_count]
    jne.b :next_form
    lea rsi, [:check_class]
    call :for_each_operand
    call :start_row
    lea rsi, [:apply_rule]
    call :for_each_operand
    call @lay_out
    and.q [@rescue], $0
    pop r13
    pop r12
    pop rbx
    jmp @emit_instruction
%objection
    mov [:objection], rsi
# Gives up the row being tried, from any depth of calls.
:next_form
    mov rsp, [:search_stack]
    movzx.b eax, [r13, !form_count]
    lea r13, [r13, rax, !form_slots]
    jmp %<form
%next_group
    add r12, !group_size+$1
    cmp.b [r12, $-1], $0        # a word with no text
    je %<group
    mov rsi, [:objection]
    jmp @report

:no_form    .b "the instruction has no form for these operands\0"

# Calls the routine at rsi for each operand, with rbp and rbx set.
:for_each_operand
    lea rbp, [@operands]
    xor ecx, ecx
%operand
    cmp cl, [@operand_count]
    je.b %>done
    movzx.b eax, [r13, rcx, !form_slots]
    imul eax, !slot_size
    lea rbx, [@slots]
    add rbx, rax
    push rcx
    push rsi
    call rsi
    pop rsi
    pop rcx
    add rbp, ^value_size
    inc ecx
    jmp %<operand
%done
    ret

:check_class
    movzx.b ecx, [rbp, ^v_class]
    mov eax, [rbx, !slot_classes]
    bt eax, ecx
    jnc :next_form
    ret

# Puts the two halves of the row together, and clears `parts`.
:start_row
    mov al, [r12, !group_opcode]
    xor al, [r13, !form_opcode]
    mov [:opcode], al
    mov rax, r12
    call :group_style
    movzx.b ecx, [r13, !form_style]
    mov ecx, [rdi, rcx*$4]
    or al, cl                   # marks add up, and the other three bytes are XORed
    mov cl, $0
    xor eax, ecx
    mov [:marks], eax
    lea rdi, [:parts]
    mov ecx, :parts_end-:parts
    xor eax, eax
    stosb.rep
    ret

# In: rax = a group. Out: eax = its style, with the marks in al; rdi = `styles`. Changes nothing else.
:group_style
    movzx.b eax, [rax, !group_style]
    lea rdi, [@styles]
    mov eax, [rdi, rax*$4]
    ret

# Adds the operand to `parts`, as its slot says. So does each routine that this jumps to.
:apply_rule
    mov al, [rbx, !slot_rule]
    mov cl, [rbp, ^v_register]
    cmp al, ^rule_reg
    je.b :into_reg
    cmp al, ^rule_rm
    je.b :into_rm
    cmp al, ^rule_op
    je.b :into_opcode
    cmp al, ^rule_both
    je.b :into_both
    cmp al, ^rule_immediate
    je :immediate
    cmp al, ^rule_target
    je :target
    cmp al, ^rule_offset
    je :offset
    cmp al, ^rule_exactly
    je :exactly
    cmp al, ^rule_vvvv
    jne.b %>is
    mov [:vvvv], cl
    ret
%is
    cmp cl, [rbx, !slot_argument]
    jne :next_form
    ret

:into_both
    call :into_rm
:into_reg
    mov dl, !rex_r
    call :low_register
    mov [:reg], al
    ret

:into_rm
    cmp rbp, [@address]
    je.b %>memory
    mov dl, !rex_b
    call :low_register
    or al, !direct
    mov [:rm], al
    ret
%memory
    inc.b [:in_memory]
    mov al, [@address_rex]
    or [:rex], al
    ret

:into_opcode
    mov dl, !rex_b
    call :low_register
    or [:opcode], al
    ret

# In: rbp = a register; dl = the REX bit for its fourth bit. Out: al = its low three.
:low_register
    mov al, [rbp, ^v_register]
    mov cl, [rbp, ^v_class]
    cmp al, $8
    jae.b %>extend
    cmp al, $4
    jb.b %>done
    mov dl, !rex_alone
    cmp cl, ^class_r8
    je.b %>extend
    cmp cl, ^class_high
    jne.b %>done
    inc.b [:has_high_byte]
    ret
%extend
    or [:rex], dl
    and al, $7
%done
    ret

# A count that the opcode implies.
:exactly
    call @has_sign
    je :next_form
    call @known_number
    jc :next_form
    movzx.b ecx, [rbx, !slot_argument]
    xor rax, rcx
    or rax, rdx
    jnz :next_form
    ret

# An address with no register, in place of ModRM.
:offset
    cmp.b [@is_absolute], $0
    je :next_form
    jmp.b :immediate

# A distance. A size modifier must match the field, and then a short one takes a later label too.
:target
    inc.b [:jumps]
    movzx.b eax, [@size]
    shl eax, $3
    jz.b :immediate
    movzx.b ecx, [rbx, !slot_field]
    cmp eax, ecx
    jne :next_form
    xor eax, eax
    jmp.b :append_value

:immediate
    mov al, [rbx, !slot_known]
# Adds the operand to the tail. In: al = 1 if this line must know it.
:append_value
    push rax
    mov eax, [rbx, !slot_field]
    mov cl, [rbx, !slot_argument]
    call @fit
    pop rcx
    jnc.b %>append
    test cl, cl
    jnz @not_known
    mov [:tail_hole], rbp
    xor eax, eax
%append
    mov ecx, [:tail_length]
    lea rdi, [:tail]
    mov [rdi, rcx], rax
    mov al, [rbp, ^v_width]
    shr al, $3
    add [:tail_length], al
    ret
