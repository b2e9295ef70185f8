# Lists of fixed words, which go into the name table at the start.
#
# A list is a byte N, its words, and `end_of_list`. A word is its length, its text, and N bytes of data. The address of
# a list is the scope of its words, and the entry of a word holds the address of its data.

.triple; arch "x86_64"; os "linux"

.import; :directives                                                                                # directives.bas
.import; :next_token, !word                                                                         # lexer.bas
.import; :modifiers                                                                                 # mnemonic.bas
.import; :triple_keys, :section_keys, :section_types                                                # sections.bas
.import; :registers, :mnemonics                                                                     # table.bas
.import; :fail                                                                                      # lib/fault.bas
.import; :find, :intern                                                                             # lib/names.bas
.export :learn_keywords, :look_up_token, :look_up, :read_keyword, !end_of_list

.const end_of_list $xFF

.section "code"
:learn_keywords
    lea rdx, [@mnemonics]
    call :learn
    lea rdx, [@registers]
    call :learn
    lea rdx, [@modifiers]
    call :learn
    lea rdx, [@directives]
    call :learn
    lea rdx, [@triple_keys]
    call :learn
    lea rdx, [@section_keys]
    call :learn
    lea rdx, [@section_types]
# In: rdx = a list.
:learn
    lea rsi, [rdx, $1]
%word
    lodsb
    cmp al, !end_of_list
    je.b %>done
    movzx ecx, al
    lea r9, [rsi, rcx]
    jrcxz %>next                # a word with no text only adds data to the one before
    call @intern
    mov [rax], r9
%next
    movzx.b esi, [rdx]
    add rsi, r9
    jmp %<word
%done
    ret

# In: rdx = a list. Out: rax = the data of the token's text, or 0 and ZF if it is not in the list.
:look_up_token
    mov rsi, r12
    mov rcx, r13
# The same for the text rsi, rcx. Changes rdi and r8 too.
:look_up
    call @find
    jz.b %>done
    mov rax, [rax]
%done
    ret

# Reads a word that must be in the list at rdx. Out: eax = its first byte of data.
:read_keyword
    cmp bl, ^word
    jne.b :unknown_keyword
    call :look_up_token
    jz.b :unknown_keyword
    movzx.b esi, [rax]
    call @next_token
    mov eax, esi
    ret

:unknown_keyword
    call @fail; .b "unknown key or section type\0"
