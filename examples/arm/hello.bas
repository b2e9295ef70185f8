# Greets the world through Linux's system calls: bas run hello.bas

.triple; arch "armv7a"; os "linux"; abi "eabi"

.const exit $1; write $4
.const stdout $1

.export :start

.section "code"; type vs; align $4
:start
    mov r0, !stdout
    adr r1, :message
    mov r2, :end-:message
    mov r7, !write
    svc $0

    cmp r0, r2                      # the status is 1 unless every byte was written
    mov|eq r0, $0
    mov|ne r0, $1
    mov r7, !exit
    svc $0

:message
    .b "Hello, world!\n"
:end
