# asm SOURCE OBJECT: assembles BAS for x86-64 to a TAB or a DEC, in one pass.
#
# The parser is a state machine whose state is the place in its code. It sees one token and never recurses.
#
# Throughout, these registers have one job each:
#   bl        the kind of the current token       r14   the current section, or 0 before the first
#   r12, r13  that token's text and its length    r15   the next byte of the source
#   rbp       the value at hand
# A routine may change rax, rcx, rdx, rsi, rdi and r8 to r11, unless it says otherwise. One that reads a part of the
# grammar starts at the first token of that part, and ends at the first token after it.

.triple; arch "x86_64"; os "linux"

.import; :read_directive                                                                            # directives.bas
.import; :flush_data                                                                                # emit.bas
.import; :learn_keywords                                                                            # keywords.bas
.import; :open_source, :next_token, !newline, !open_paren, !close_paren, !dot, !semicolon, !label   # lexer.bas
.import; !relative, !directive, !word, !end_of_source                                               # lexer.bas
.import; :begin_object, :end_object                                                                 # object.bas
.import; :read_instruction                                                                          # operands.bas
.import; :define_label, :define_relative, :finish_symbols                                           # symbols.bas
.import; :culprit, :line, :fail, :usage, :exit                                                      # lib/fault.bas
.import; :choose_output, :write_output                                                              # lib/files.bas
.import; :open_heap                                                                                 # lib/heap.bas
.export :start, :read_function, :blame_statement

.const read_and_write $x1B6     # rw-rw-rw-, before the umask

.section "state"; type wr
:statement_line .skip $4
:functions      .skip $4        # how many `.fn (` are open
:function_line  .skip $4        # of the outermost

.section "code"
# In: the stack holds the number of arguments, then a pointer to each.
:start
    cmp.q [rsp], $3
    jne.b :wrong_arguments
    mov rdi, [rsp, $16]
    mov [@culprit], rdi
    mov rdi, [rsp, $24]
    call @choose_output
    call @open_heap
    call @open_source
    call @learn_keywords
    call @begin_object
    xor r14d, r14d
    call :read_source
    call @flush_data
    call @finish_symbols
    call @end_object
    mov edx, !read_and_write
    call @write_output
    xor edi, edi
    jmp @exit

:wrong_arguments
    call @usage; .b "usage: asm SOURCE OBJECT\0"

# source = (label* statement? (newline | ";"))*
:read_source
%line
    call @next_token
    cmp bl, ^label
    jne.b %>relative
    call @define_label
    jmp %<line
%relative
    cmp bl, ^relative
    jne.b %>statement
    call @define_relative
    jmp %<line
%close
    dec.d [:functions]
    js :expected_statement
%skip
    call @next_token
%statement
    mov eax, [@line]
    mov [:statement_line], eax
    cmp bl, ^newline
    je %<line
    cmp bl, ^semicolon
    je %<skip
    cmp bl, ^close_paren
    je %<close
    cmp bl, ^word
    jne.b %>directive
    call @read_instruction
    jmp %<statement
%directive
    cmp bl, ^directive
    jne.b %>end
    call @read_directive
    cmp bl, ^dot
    je %<skip
    jmp %<statement
%end
    cmp bl, ^end_of_source
    jne.b :expected_statement
    cmp.d [:functions], $0
    jne.b :unclosed_function
    ret

# function = ".fn" "(" source ")"
:read_function
    cmp bl, ^open_paren
    jne.b :expected_paren
    mov bl, ^newline            # the body starts as a line does
    inc.d [:functions]
    cmp.d [:functions], $1
    jne.b %>done
    mov eax, [@line]
    mov [:function_line], eax
%done
    ret

# Makes the first line of this statement the one to blame. Changes nothing.
:blame_statement
    push rax
    mov eax, [:statement_line]
    mov [@line], eax
    pop rax
    ret

:unclosed_function
    mov eax, [:function_line]
    mov [@line], eax
    call @fail; .b "( is not closed\0"
:expected_paren
    call @fail; .b "expected (\0"
:expected_statement
    call @fail; .b "expected a statement; labels start a line\0"
