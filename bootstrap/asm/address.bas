# Reads a memory operand, and works out its ModRM, SIB and displacement, which are the same in every row.

.triple; arch "x86_64"; os "linux"

.import; :check_size                                                                                # directives.bas
.import; :read_value                                                                                # expression.bas
.import; :known_number, :sign_extend                                                                # fields.bas
.import; :in_brackets, :next_item, :skip_newlines, :next_token, !star, !comma, !close_bracket       # lexer.bas
.import; !word                                                                                      # lexer.bas
.import; :memory_class                                                                              # mnemonic.bas
.import; :read_register                                                                             # operands.bas
.import; !rex_b, !rex_x                                                                             # search.bas
.import; !class_r32, !class_r64, !class_rip, !class_eip, !class_seg, !class_cs                      # table.bas
.import; :read_term, !sense_number, !sense_label                                                    # term.bas
.import; :line, :fail                                                                               # lib/fault.bas
.import; :load_number, :out_of_range, !v_sense                                                      # lib/value.bas
.export :address, :is_absolute, :is_narrow, :displacement, :segment_prefix, :address_rex, :address_length
.export :address_bytes, :read_address, !displacement_known, !displacement_relative, !displacement_far

.const rsp_number $4            # as ModRM.rm it means that a SIB byte follows, and as SIB.index that there is no index
.const rbp_number $5            # with no displacement, it means `rip` in ModRM.rm and no base in SIB.base
.const ss_number $2; ds_number $3; no_segment $xFF

# What the displacement is.
.const displacement_known $0    # a number, which is in `address_bytes` already
.const displacement_unknown $1  # 32 bits that this line cannot know
.const displacement_relative $2 # 32 bits from the end of the instruction to a place
.const displacement_far $3      # an address that needs more than 32 bits

.section "state"; type wr
:address        .skip $8        # the instruction's memory operand, whose value is the displacement, or 0
:bracket_line   .skip $4
:scale          .skip $64       # a value
:segment        .skip $1        # its number, or `no_segment`
:terms                          # these 16 bytes start as zeros
:base           .skip $2        # a register's class and number, or 0
:index          .skip $2
:scale_bits     .skip $1        # as in the SIB byte
:has_value      .skip $1
:is_absolute    .skip $1        # it has no register, not even `rip`
:is_narrow      .skip $1        # its registers have 32 bits
:displacement   .skip $1
:segment_prefix .skip $1        # or 0
:address_rex    .skip $6        # REX.X and REX.B
:address_length .skip $1
:address_bytes  .skip $6        # ModRM with its `reg` empty, SIB and displacement

.section "code"
# address = "[" (segment ",")? term ("," term)* "]", where newlines may stand before and after each
# Out: al = its class; its displacement at rbp; the variables above.
:read_address
    cmp.q [:address], $0
    jne :two_addresses
    mov [:address], rbp
    and.q [:terms], $0
    and.q [:terms+$8], $0
    mov.b [:segment], !no_segment
    mov eax, [@line]
    mov [:bracket_line], eax
    inc.b [@in_brackets]
%term
    call @next_item
    call :read_address_term
    call @skip_newlines
    cmp bl, ^comma
    je %<term
    cmp bl, ^close_bracket
    jne :unclosed_bracket
    dec.b [@in_brackets]
    cmp.q [:terms], $0
    je :bad_address
    call :check_registers
    call :choose_segment_prefix
    call :choose_displacement
    call :encode_address
    call @next_token
    mov al, [@memory_class]
    ret

# term = value | register ("*" numeral)?, or a segment
:read_address_term
    cmp bl, ^word
    je.b %>register
    cmp.b [:has_value], $0
    jne :bad_address
    inc.b [:has_value]
    jmp @read_value
%register
    call @read_register
    cmp al, ^class_seg
    je.b :add_segment
    cmp al, ^class_cs
    je.b :add_segment
    call :is_pointer
    je.b %>general
    cmp al, ^class_r64
    je.b %>general
    cmp al, ^class_r32
    jne :bad_address
%general
    cmp bl, ^star
    je.b :read_scale
    cmp.b [:base], $0
    je.b %>base
    cmp ah, !rsp_number         # `rsp` cannot be an index, but with no scale it can change places with the base
    jne.b :add_index
%base
    xchg ax, [:base]
    test al, al
    jnz.b :add_index
    ret

# In: ax = a segment register, which must come first.
:add_segment
    xchg ah, [:segment]
    cmp ah, !no_segment
    jne :bad_address
    cmp.q [:terms], $0
    jne :bad_address
    ret

# Reads "*" and one numeral with no sign. In: ax = the register before them.
:read_scale
    call :add_index
    call @next_token
    push rbp
    lea rbp, [:scale]
    call @read_term
    cmp.b [rbp, ^v_sense], ^sense_number
    ja :bad_scale
    call @load_number
    call @check_size
    pop rbp
    cmp rax, $8
    ja :bad_scale
    bsf ecx, eax
    shr eax, cl
    dec eax
    jnz :bad_scale
    shl ecx, $6
    mov [:scale_bits], cl
    ret

# In: ax = a register.
:add_index
    call :is_pointer
    je :bad_address
    cmp ah, !rsp_number
    je :bad_address
    xchg ax, [:index]
    test al, al
    jnz :bad_address
    ret

# Out: ZF if al is the class of `rip` or `eip`. Changes nothing.
:is_pointer
    cmp al, ^class_rip
    je.b %>done
    cmp al, ^class_eip
%done
    ret

# Fails unless base and index have one class, and sets `is_narrow`.
:check_registers
    mov al, [:base]
    mov cl, [:index]
    test al, al
    cmovz eax, ecx
    test cl, cl
    jz.b %>narrow
    cmp al, cl
    jne :bad_address
%narrow
    cmp al, ^class_r32
    je.b %>set
    cmp al, ^class_eip
%set
    sete [:is_narrow]
    ret

# Sets `segment_prefix`, unless the CPU would use that segment anyway.
:choose_segment_prefix
    mov al, [:segment]
    cmp al, !no_segment
    je.b %>done
    mov cl, [:base+$1]
    or cl, $1                   # `rsp` counts as `rbp`
    cmp cl, !rbp_number
    mov cl, !ds_number
    jne.b %>compare
    mov cl, !ss_number
%compare
    cmp al, cl
    je.b %>done
    cmp al, !ds_number
    ja.b %>fs_or_gs
    shl al, $3
    or al, $x26
    jmp.b %>set
%fs_or_gs
    or al, $x60
%set
    mov [:segment_prefix], al
%done
    ret

# Sets `displacement`. Out: edx = the number, if it is known, and else 0.
:choose_displacement
    mov cl, !displacement_known
    cmp.b [:has_value], $0
    je.b %>set
    cmp.b [rbp, ^v_sense], ^sense_label
    jae.b %>place
    call @known_number
    jc.b %>unknown
    mov cl, $64
    cmp.b [:is_narrow], $0
    je.b %>extend
    mov cl, $32
%extend
    call @sign_extend
    movsxd rsi, eax
    cmp rsi, rax
    jne.b %>far
    sar rsi, $63
    cmp rsi, rdx
    jne.b %>far
    mov edx, eax
    ret
%far
    cmp.d [:base], $0           # and `index`
    jne @out_of_range
    mov cl, !displacement_far
    jmp.b %>set
%place
    cmp.b [:index], $0
    jne.b %>unknown
    mov cl, !displacement_relative
    mov al, [:base]
    call :is_pointer
    je.b %>set
    test al, al
    jnz.b %>unknown
    mov.b [:base], ^class_rip
    jmp.b %>set
%unknown
    mov cl, !displacement_unknown
%set
    mov [:displacement], cl
    xor edx, edx
    ret

# Sets `address_bytes`, `address_length`, `address_rex` and `is_absolute`. In: edx = the displacement's number.
:encode_address
    call :choose_mode
    lea rdi, [:address_bytes]
    cmp.d [:base], $0           # and `index`
    sete [:is_absolute]
    mov cl, !rsp_number
    je.b %>sib
    cmp.b [:index], $0
    jne.b %>index
    cmp ah, cl
    je.b %>sib
    or al, ah
    jmp.b %>last
%index
    mov cl, [:index+$1]
    cmp cl, $8
    jb.b %>sib
    or.b [:address_rex], ^rex_x
%sib                            # cl = the index
    or al, !rsp_number
    stosb
    and cl, $7
    shl cl, $3
    mov al, [:scale_bits]
    or al, cl
    or al, ah
%last
    stosb
    mov [rdi], edx
    add edi, esi
    lea rax, [:address_bytes]
    sub edi, eax
    mov [:address_length], dil
    ret

# In: edx = the displacement's number, which is kept.
# Out: al = ModRM.mod in its place; ah = the low bits of the base; esi = the length of the displacement.
:choose_mode
    mov esi, $4
    mov ax, [:base]
    test al, al
    jz.b %>no_base
    call :is_pointer
    je.b %>no_base
    cmp ah, $8
    jb.b %>low
    or.b [:address_rex], ^rex_b
%low
    and ah, $7
    mov al, $x80
    cmp.b [:displacement], !displacement_known
    jne.b %>done
    movsx ecx, dl
    cmp ecx, edx
    jne.b %>done
    mov al, $x40
    mov esi, $1
    test edx, edx
    jnz.b %>done
    cmp ah, !rbp_number
    je.b %>done
    mov al, $x00
    xor esi, esi
%done
    ret
%no_base
    mov al, $x00
    mov ah, !rbp_number
    ret

:unclosed_bracket
    mov eax, [:bracket_line]
    mov [@line], eax
    call @fail; .b "expected , or ]\0"
:bad_scale
    call @fail; .b "the scale is 1, 2, 4 or 8\0"
:two_addresses
    call @fail; .b "two memory operands\0"
:bad_address
    call @fail; .b "no such address\0"
