# Goes on to the function that `callee` points to, since the 6502 has no indirect `jsr`.
.export :_call

:_call
    jmp [!callee]
