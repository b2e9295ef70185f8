# Reads an instruction.

.triple; arch "x86_64"; os "linux"

.import; :address, :read_address                                                                    # address.bas
.import; :at_line_end, :expected_end                                                                # directives.bas
.import; :read_value                                                                                # expression.bas
.import; :look_up_token                                                                             # keywords.bas
.import; :next_item, :next_token, :lower_token, !comma, !semicolon, !open_bracket, !word            # lexer.bas
.import; :read_mnemonic                                                                             # mnemonic.bas
.import; :encode                                                                                    # search.bas
.import; :intern_token, !scope_strings                                                              # symbols.bas
.import; :registers, !class_value                                                                   # table.bas
.import; :fail_about, :fail                                                                         # lib/fault.bas
.import; !v_class, !value_size                                                                      # lib/value.bas
.export :operands, :operand_count, :read_instruction, :read_register

.const most_operands $3

.section "state"; type wr
:operands       .skip !most_operands*$64        # values, with `v_class` and `v_register`
:operand_count  .skip $1

.section "code"
# instruction = mnemonic (operand ("," operand)*)?, where newlines may follow a comma
:read_instruction
    call @read_mnemonic
    and.q [@address], $0
    mov.b [:operand_count], $0
    lea rbp, [:operands]
    call :at_instruction_end
    je @encode
%operand
    cmp.b [:operand_count], !most_operands
    je :too_many_operands
    inc.b [:operand_count]
    call :read_operand
    mov [rbp, ^v_class], ax     # and `v_register`
    add rbp, ^value_size
    call :at_instruction_end
    je @encode
    cmp bl, ^comma
    jne @expected_end
    call @next_item
    jmp %<operand

# Out: ZF if the token ends an instruction. Changes nothing.
:at_instruction_end
    cmp bl, ^semicolon
    jne @at_line_end
    ret

# operand = register | address | value. Out: al = its class; ah = a register's number; a value at rbp.
:read_operand
    cmp bl, ^word
    je.b :read_register
    cmp bl, ^open_bracket
    je @read_address
    call @read_value
    mov al, ^class_value
    ret

# Out: al = its class; ah = its number.
:read_register
    call @lower_token
    lea rdx, [@registers]
    call @look_up_token
    jz.b :unknown_register
    movzx.w esi, [rax]
    call @next_token
    mov eax, esi
    ret

:unknown_register
    mov edx, ^scope_strings
    call @intern_token
    call @fail_about; .b "unknown register: \0"
:too_many_operands
    call @fail; .b "too many operands\0"
