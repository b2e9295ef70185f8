# Reads a mnemonic, with its modifiers and its predicate.

.triple; arch "x86_64"; os "linux"

.import; :look_up, !end_of_list                                                                     # keywords.bas
.import; :next_token, :lower_token, !dot, !bar                                                      # lexer.bas
.import; :group_style                                                                               # search.bas
.import; :intern_token, !scope_strings                                                              # symbols.bas
.import; :mnemonics, !class_m, !class_m8, !class_m16, !class_m32, !class_m64, !class_m128           # table.bas
.import; !class_m256, !mark_bare                                                                    # table.bas
.import; :fail_about                                                                                # lib/fault.bas
.export :groups, :size, :memory_class, :prefix, :modifiers, :read_mnemonic, !lock_prefix

.const longest_spelling $32
.const lock_prefix $xF0; repne_prefix $xF2; rep_prefix $xF3

.section "state"; type wr
:groups         .skip $8        # the mnemonic's data in `mnemonics`
:modified                       # the next three bytes
:size           .skip $1        # of the memory operand or the distance, in bytes, or 0
:memory_class   .skip $1        # the class of a memory operand of that size
:prefix         .skip $2        # or 0
:sizes          .skip $1        # how many parts are sizes
:joined         .skip !longest_spelling         # all parts but the prefix
:unsized        .skip !longest_spelling         # all but the prefix and the sizes

.section "tables"; type ro
# The data of a word is a size and its class, or 0 and a prefix.
:modifiers
    .b $2
    .b $1, "b", $1, ^class_m8
    .b $1, "w", $2, ^class_m16
    .b $1, "d", $4, ^class_m32
    .b $1, "q", $8, ^class_m64
    .b $1, "x", $16, ^class_m128
    .b $1, "y", $32, ^class_m256
    .b $4, "lock", $0, !lock_prefix
    .b $5, "repne", $0, !repne_prefix
    .b $5, "repnz", $0, !repne_prefix
    .b $3, "rep", $0, !rep_prefix
    .b $4, "repe", $0, !rep_prefix
    .b $4, "repz", $0, !rep_prefix
    .b ^end_of_list

.section "code"
# mnemonic = name ("." modifier)* ("|" predicate)?. Out: `groups`, `size`, `memory_class` and `prefix`.
#
# A size joins on where the mnemonic needs it (`stos.d`) or then takes no operands (`pushf.q`). Else it stays a size.
:read_mnemonic
    cmp r13, !longest_spelling
    ja.b :unknown_mnemonic
    call @lower_token
    call :sort_parts
    lea rdx, [@mnemonics]
    lea rsi, [:joined]
    mov ecx, r10d
    call @look_up
    mov [:groups], rax
    cmp.b [:sizes], $1
    jne.b %>joined
    test rax, rax
    jz.b %>sized
    call @group_style
    test al, ^mark_bare
    jnz.b %>joined
%sized
    lea rsi, [:unsized]
    mov ecx, r11d
    call @look_up
    jz.b %>joined
    mov [:groups], rax
    jmp @next_token
%joined
    mov.b [:size], $0
    mov.b [:memory_class], ^class_m
    cmp.q [:groups], $0
    jne @next_token
:unknown_mnemonic
    mov edx, ^scope_strings
    call @intern_token
    call @fail_about; .b "unknown instruction: \0"

# Deals the token's parts out to `joined`, `unsized` and the modifiers. Out: r10 and r11 = the lengths of the two.
:sort_parts
    and.d [:modified], $0
    mov.b [:sizes], $0
    xor r10d, r10d
    xor r11d, r11d
    mov rsi, r12
    xor r9d, r9d                # r9b = the joint before this part, or 0
%part
    xor ecx, ecx
%measure
    lea rax, [rsi, rcx]
    cmp rax, r15                # the token ends where the lexer stands
    je.b %>last
    mov al, [rax]
    cmp al, ^dot
    je.b %>joint
    cmp al, ^bar
    je.b %>joint
    inc ecx
    jmp %<measure
%joint
    cmp r9b, ^bar
    je :unknown_mnemonic        # nothing follows the predicate
    push rax
    call :sort_part
    pop r9
    inc rsi
    jmp %<part
%last
# In: rsi, rcx = a part; r9b, r10 and r11 as in `sort_parts`. Out: rsi = its end.
:sort_part
    jrcxz :unknown_mnemonic
    cmp r9b, ^dot
    jne.b %>name
    lea rdx, [:modifiers]
    call @look_up
    jz.b %>name
    mov ax, [rax]
    test al, al
    jnz.b %>size
    xchg ah, [:prefix]
    test ah, ah
    jnz :unknown_mnemonic       # a second prefix
    add rsi, rcx
    ret
%size
    mov [:size], ax             # and `memory_class`
    inc.b [:sizes]
    jmp.b %>join
%name
    lea rdi, [:unsized]
    add rdi, r11
    add r11d, ecx
    push rsi
    push rcx
    movsb.rep
    pop rcx
    pop rsi
%join
    lea rdi, [:joined]
    add rdi, r10
    add r10d, ecx
    movsb.rep
    ret
