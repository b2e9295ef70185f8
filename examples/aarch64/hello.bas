# Prints a greeting on Linux: bas run hello.bas
.triple; arch "arm64"; os "linux"
.const stdout $1; write $64; exit $93
.export :start

:start
    mov x0, !stdout
    adr x1, :greeting
    mov x2, :end-:greeting
    mov x8, !write; svc $0

    mov x0, $0
    mov x8, !exit; svc $0

:greeting
    .b "Hello, world!\n"
:end
