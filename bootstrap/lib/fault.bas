# Reports a fault and ends the program.
#
# A fault is a label, then a call of `fail`, then its message. Any routine may jump to one, whatever is on the stack.

.triple; arch "x86_64"; os "linux"

.import; :write_all                                                                                 # files.bas
.import; :name_of                                                                                   # names.bas
.export :culprit, :line, :rescue, :fail_about, :fail, :report, :usage, :exit, :measure_text

.const standard_error $2; sys_exit $60; faulty_input $1; wrong_call $2

.section "state"; type wr
:culprit    .skip $8            # the path of the file to blame
:line       .skip $4            # the line to blame, or 0
:subject    .skip $8            # the entry whose name ends the message, or 0
:rescue     .skip $8            # if not 0, `fail` jumps there with the message in rsi
            .skip $11           # for a colon and a line number
:digits_end .skip $1

.section "code"
# In: rax = an entry of the name table; the message follows the call.
:fail_about
    mov [:subject], rax
# In: the message follows the call.
:fail
    pop rsi
    mov rax, [:rescue]
    test rax, rax
    jz.b :report
    jmp rax

# Writes `FILE:LINE: message` and exits. In: rsi = the message.
:report
    push rsi
    mov rsi, [:culprit]
    call :print
    call :print_line
    lea rsi, [:separator]
    call :print
    pop rsi
    call :print
    mov rax, [:subject]
    test rax, rax
    jz.b %>end
    call @name_of
    call :print_bytes
%end
    mov bl, !faulty_input
    jmp.b :end_message

# In: the text follows the call.
:usage
    pop rsi
    call :print
    mov bl, !wrong_call
# In: bl = the exit status.
:end_message
    lea rsi, [:line_feed]
    call :print
    movzx edi, bl
# In: edi = the exit status.
:exit
    mov eax, !sys_exit
    syscall

# Prints a colon and `line`, unless that is 0.
:print_line
    mov eax, [:line]
    test eax, eax
    jz.b %>done
    lea rsi, [:digits_end]
    mov ecx, $10
%digit
    xor edx, edx
    div ecx
    add dl, $x30                # 0
    dec rsi
    mov [rsi], dl
    test eax, eax
    jnz %<digit
    dec rsi
    mov.b [rsi], $x3A           # :
    jmp.b :print
%done
    ret

# In: rsi = text that ends in a zero.
:print
    call :measure_text
# In: rsi, rcx = bytes.
:print_bytes
    mov edi, !standard_error
    jmp @write_all

# In: rsi = text that ends in a zero. Out: rcx = its length. Changes nothing else.
:measure_text
    or rcx, $-1
%next
    inc rcx
    cmp.b [rsi, rcx], $0
    jne %<next
    ret

:separator  .b ": \0"
:line_feed  .b "\n\0"
