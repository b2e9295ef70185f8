# Cuts the source into tokens, looking one byte ahead.

.triple; arch "x86_64"; os "linux"

.import; :culprit, :line, :fail                                                                     # lib/fault.bas
.import; :read_file                                                                                 # lib/files.bas
.export :in_brackets, :open_source, :next_item, :skip_newlines, :next_token, :is_name_byte, :digit, :lower_token
.export !newline, !open_paren, !close_paren, !star, !plus, !comma, !minus, !dot, !slash, !semicolon, !open_bracket
.export !close_bracket, !tilde, !bar, !label, !relative, !ahead, !behind, !constant, !external_label, !external_constant
.export !directive, !literal, !plus_literal, !minus_literal, !word, !string, !here, !signed_shift, !end_of_source

# A mark is a token whose kind is its own byte.
.const newline $x0A; open_paren $x28; close_paren $x29; star $x2A; plus $x2B; comma $x2C; minus $x2D; dot $x2E
.const slash $x2F; semicolon $x3B; less $x3C; greater $x3E; open_bracket $x5B; close_bracket $x5D; tilde $x7E
.const tab $x09; return $x0D; control_z $x1A; space $x20; bang $x21; quote $x22; hash $x23; dollar $x24; percent $x25
.const colon $x3A; at $x40; backslash $x5C; caret $x5E; underscore $x5F; backtick $x60; letter_x $x78; bar $x7C
.const byte_order_mark $xBFBBEF

# A name or a number after a sigil has the kind of the sigil's last byte, plus `named`. Its text leaves the sigil out.
.const named $x80
.const label !colon+!named; relative !percent+!named; ahead !greater+!named; behind !less+!named
.const constant !bang+!named; external_label !at+!named; external_constant !caret+!named; directive !dot+!named
.const literal !dollar+!named; plus_literal !plus+!named; minus_literal !minus+!named
.const word $x80; string $x81; here $x82; signed_shift $x83; end_of_source $x84

.section "state"; type wr
:source_end     .skip $8
:lines_ended    .skip $4
:in_brackets    .skip $1        # while this is set, `#1` is a number

.section "code"
# Reads the file that `culprit` names. A line feed is put at its end, so that no token can run past it.
:open_source
    mov rdi, [@culprit]
    call @read_file
    mov r15, rsi
    lea rdi, [rsi, rcx]
    jrcxz %>end
    cmp.b [rdi, $-1], !control_z
    jne.b %>end
    dec rdi
%end
    mov al, !newline
    stosb
    mov [:source_end], rdi
    mov eax, [r15]
    and eax, $xFFFFFF
    cmp eax, !byte_order_mark
    jne.b %>done
    add r15, $3
%done
    ret

# Moves to the next token that is no newline.
:next_item
    call :next_token
# Stays, unless this token is a newline.
:skip_newlines
    cmp bl, !newline
    je :next_item
    ret

# Out: bl, r12 and r13 = the next token; `line` = its line. Changes rax, rcx, rdx and rdi too.
:next_token
    mov bl, !end_of_source
    cmp r15, [:source_end]
    jae.b %>done
    mov eax, [:lines_ended]
    inc eax
    mov [@line], eax
%blank
    mov bl, [r15]
    inc r15
    cmp bl, !space
    je %<blank
    cmp bl, !tab
    je %<blank
    cmp bl, !hash
    jne.b :start_token
    mov al, [r15]
    call :digit
    cmp al, $10
    jae.b %>comment
    cmp.b [:in_brackets], $0
    jne :take_literal
%comment
    cmp.b [r15], !newline
    je %<blank
    cmp.b [r15], !return
    je %<blank
    inc r15
    jmp %<comment
%done
    ret

# The routines from here to `take_string` finish `next_token`. In: bl = the token's first byte, which is taken.
:start_token
    mov cl, [r15]               # the byte ahead
    cmp bl, !newline
    je.b %>line_end
    cmp bl, !return
    je.b %>return
    mov al, bl
    call :is_name_byte
    jc.b :take_word
    cmp bl, !dollar
    je.b :take_literal
    cmp bl, !percent
    je.b :take_relative
    cmp bl, !quote
    je :take_string
    cmp bl, !bar
    je.b %>bar
    cmp bl, !backtick
    je :macro
    ja.b %>mark
    mov al, bl
    cmp al, !dot
    je.b :take_name
    cmp al, !colon
    je.b :take_name
    cmp al, !bang
    je.b :take_name
    cmp al, !at
    je.b :take_name
    cmp al, !caret
    je.b :take_name
%mark
    test bl, !named
    jnz :stray_byte
    ret                         # the parser refuses any mark that it has no use for
%bar
    cmp cl, !greater
    jne.b %>done
    inc r15
    mov bl, !signed_shift
    ret
%return
    mov bl, !newline
    cmp cl, bl
    jne.b %>line_end
    inc r15
%line_end
    inc.d [:lines_ended]
%done
    ret

# word = (letter | digit | "_") (letter | digit | "_" | "." | "|")*
:take_word
    dec r15
    mov bl, !word
    mov dl, !dot
    mov dh, !bar
    jmp.b :take_run

# literal = "$" ("+" | "-")? (letter | digit | "_" | ".")+
:take_literal
    mov dl, !dot
    mov bl, !dollar
    mov al, [r15]
    cmp al, !plus
    je.b %>sign
    cmp al, !minus
    je.b %>sign
    mov al, bl
    jmp.b :take_after_sigil
%sign
    inc r15
    jmp.b :take_after_sigil

# relative = "%" ("." | (">" | "<")? name)
:take_relative
    mov al, cl
    inc r15
    cmp al, !greater
    je.b :take_name
    cmp al, !less
    je.b :take_name
    cmp al, !dot
    je.b %>here
    dec r15
    mov al, bl
    jmp.b :take_name
%here
    mov bl, !here
    ret

# name = (letter | digit | "_")+. In: al = the sigil's last byte. With no name, the token is the mark in bl.
:take_name
    mov dl, !underscore
# The same, where dl may be in the name too.
:take_after_sigil
    mov dh, dl
    add al, !named
    movzx ecx, al
    call :take_run
    cmovnz ebx, ecx
    ret

# Takes letters, digits, `_`, dl and dh. Out: r12, r13 = the run; ZF if it is empty. Changes rax too.
:take_run
    mov r12, r15
    dec r15
%next
    inc r15
    mov al, [r15]
    cmp al, dl
    je %<next
    cmp al, dh
    je %<next
    call :is_name_byte
    jc %<next
    mov r13, r15
    sub r13, r12
    ret

# string = '"' (byte | escape)* '"'. The bytes that it stands for overwrite it, and are the token's text.
:take_string
    mov r12, r15
    mov rdi, r15
%next
    mov al, [r15]
    inc r15
    cmp al, !quote
    je.b %>end
    cmp al, !newline
    je :unclosed_string
    cmp al, !return
    je :unclosed_string
    cmp al, !backslash
    jne.b %>keep
    call :take_escape
%keep
    stosb
    jmp %<next
%end
    mov r13, rdi
    sub r13, r12
    mov bl, !string
    ret

# escape = "\" ("n" | "r" | "t" | "0" | "\" | '"' | "x" hex hex), after its backslash. Out: al. Changes rcx and rdx.
:take_escape
    mov al, [r15]
    inc r15
    cmp al, !letter_x
    je.b %>hex
    lea rdx, [:escapes]
    mov ecx, $6
%next
    cmp al, [rdx, rcx*$2, $-2]
    loopne %<next
    jne.b :unknown_escape
    mov al, [rdx, rcx*$2, $1]
    ret
%hex
    call %>nibble
    imul edx, eax, $16
    call %>nibble
    add al, dl
    ret
%nibble
    mov al, [r15]
    inc r15
    call :digit
    cmp al, $16
    jae.b :unknown_escape
    ret

:escapes    .b "n\n", "r\r", "t\t", "0\0", "\\\\", "\"\""

# In: al. Out: CF if it is a letter, a digit or `_`. Changes rax only.
:is_name_byte
    cmp al, !underscore
    stc
    je.b %>done
    call :digit
    cmp al, $36
%done
    ret

# In: al. Out: eax = 0 to 9 for a digit, 10 to 35 for a letter of either case, and more for any other byte.
:digit
    movzx eax, al
    sub al, $x30                # 0
    cmp al, $10
    jb.b %>done
    add al, $x30
    or al, $x20                 # lower case
    sub al, $x61                # a
    add eax, $10
    cmp eax, $36
    jb.b %>done
    mov eax, $36
%done
    ret

# Puts the token's text into lower case. Changes rax and rcx.
:lower_token
    mov rcx, r13
%next
    mov al, [r12, rcx, $-1]
    sub al, $x41                # A
    cmp al, $26
    jae.b %>keep
    or.b [r12, rcx, $-1], $x20
%keep
    loop %<next
    ret

:unknown_escape
    call @fail; .b "unknown escape\0"
:unclosed_string
    call @fail; .b "the string is not closed\0"
:macro
    call @fail; .b "macros are not supported\0"
:stray_byte
    call @fail; .b "a byte that is not ASCII\0"
