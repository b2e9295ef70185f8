# The BAS language. Data bytes are worked out from the rules; instruction bytes are those of GNU as.

--cpu aarch64
.b $7; $d12, $x1f, $b110, $+9, $-2, $-x80, $007 ==> 07 0c 1f 06 09 fe 80 07
.b2 $xBEEF, $-2 ==> efbe feff
.b4 $xDEADBEEF ==> efbeadde
.b8 $xFFFFFFFFFFFFFFFF, $-x8000000000000000 ==> ffffffffffffffff 0000000000000080
.b; "A#;", "", "\t\x41\\\"\0" ==> 41233b 09415c2200
.b $256 ==> error the range is -128 to 255
.b $+200 ==> error the range is -128 to 127
.b2 $-32769 ==> error out of range
.b8 $x10000000000000000 ==> error 65 bits
.b8 $99999999999999999999999999999999999999999999 ==> error 65 bits
.b $12a ==> error `a` is not a digit
.b $ 5 ==> error no digits
.b 0x10 ==> error write `$x10`
.b $1.5 ==> error `.` is not a digit
.b ==> error expected a value
.b $1 $2 ==> error expected `;` or the end
.b "\q" ==> error unknown escape
.b "\x4" ==> error unknown escape
.b "abc ==> error not closed
.b4 "abcd" ==> error only `.b` takes strings
.byte $1 ==> error write `.b`
.secton "a" ==> error did you mean `.section`?
`macro` ==> error macros
.b “a” ==> error curly quote
nop // comment ==> error expected an operand

# Operators
.b $9+$3, $9-$3, $9*$3, $9/$2, $-9/$2, $9/$-2, $-9/$-2 ==> 0c 06 1b 04 fb fb 04
.b $3<$2, $200>$3, $-9|>$1, $6&$3, $6|$3, $6^$3 ==> 0c 19 fb 02 07 05
.b $0<$1000, $5>$1000, $-5|>$1000 ==> 00 00 ff
.b8 $-2>$1 ==> ffffffffffffff7f
.b $x1234[11-4], $-1[64-64] ==> 23 01
.b8 $1<$64 ==> error 65 bits
.b8 $xFFFFFFFFFFFFFFFF*$xFFFFFFFFFFFFFFFF ==> error 65 bits
.b $1<$-1 ==> error cannot be negative
.b $1/$0 ==> error division by zero
.b $1+$1+$1 ==> error at most one operator
.b $1[3-0][1-0] ==> error at most one operator
.b $1[0-1] ==> error top bit
.b $1[99-0] ==> error top bit
:a .b $1+:a ==> error put the label first
:a .b :a[7-0] ==> error only an offset
:a .b :a/$2 ==> error only an offset

--cpu arm
.b4 $-2>$1 ==> ffffff7f
.const c $x100000000 ==> error 33 bits

--cpu aarch64 -D given=0x20
.const a $2; b, !a*!given
.b !a, !b
==> 02 40

.const given $1 ==> error already defined
.const a :a ==> error cannot depend on a label
.const a $1; a $2 ==> error already defined
.const length $1
.b !lenght
==> error@2 did you mean `length`?

# Labels
--cpu aarch64 --base 0x100
:a .b :a, :b, :b+$1, :b-:a, :a-:b, %.-:a, :b-%.
:b
==> 00 06 06 07 f9 05 01

:a .b2 %., %.+:b, %.+:b-$1, %.+:b-%.+:a, %.+$2
:b .b %.+:b[15-8], %.+:b[7-0]
==> 0001 0a01 0901 0a00 0a01 01 0a

.b :a+:b
:a .b $0
:b
==> 03 00

%x .b %>x, %<x
%x .b %<x, %>x-%<x
%x
==> 02 ff 00 02

.b %>p-%>q
%q .b $0
%q .b $0
%p
==> 02 00 00

.b :far-:near
:near .skip $3
:far .b %.-:near
==> 03 000000 03

:a
:a
==> error@2 on line 1

b :lopo
:loop
==> error@1 did you mean `loop`?

b %>x ==> error no `%x` follows
b %<x ==> error no `%x` comes earlier
%x b %x ==> error needs a direction
nop; :late ==> error start of a line
loop: nop ==> error a label is written `:loop`
:loop b loop ==> error a label is written `:loop`
:a movz x0, :a ==> warning %.+:label
b $8 ==> error needs a sign
svc $+1 ==> error takes no sign

# Statements
--cpu aarch64
NOP; Ret ==> 1f2003d5 c0035fd6
:f .fn ( nop; ret ) ==> 1f2003d5 c0035fd6
.fn ( .fn ( .b $1 ) ) ==> 01
.fn ( nop ==> error `(` is not closed
nop ) ==> error expected a label
ldr x0, [x1, #8] #9 ==> 200440f9
mov x0, #1 ==> error `#` starts a comment
add x0, x1 x2 ==> error expected `,`
ldr x0, [x1 ==> error `[` is not closed
add..s x0 ==> error malformed
nopp ==> error did you mean `nop`?
djnz $+2 ==> error it exists on `z80`
add x0, x1, x32 ==> error no register
add x0, x1, x2, x3, x4, x5, x6, x7, x8, x9, x10 ==> error this many operands

ldr x0, [x1
]
==> 200040f9

ldr x0, [x1
nop
==> error@1 `[` is not closed

.b $1;
   $2;
.
.b $3
==> 01 02 03

.b $1
nop
==> error@2 .align $4

# Sections
.section "a"; type ro; align $2
.b $1
.section "b"; type rw; align $8
.b $2
.section "a"
.b $3
==> 01 03 000000000000 02

.b $1
.align $16
.b $2
==> 01 000000 1f2003d5 1f2003d5 1f2003d5 02

.section "a"; type ro
.b $1
.align $4
.skip $1
.b $2
==> 01 000000 00 02

.section "a"; type ro
.section "a"; type rw
==> error@2 another type

.section "a"; type wr
.b "text"
==> error@2 holds no instructions or data

.section "a"; type ro; type ro ==> error given twice
.section "a"; align $3 ==> error power of 2
.section "a"; kind ro ==> error `type` or `align`
.section a ==> error a string
.align $0 ==> error power of 2
.skip $1; $2 ==> error the end of the statement
.skip $0-$1 ==> error out of range
.skip :later ==> error must be known
.skip $x100000000 ==> error past the end
.incbin "missing.bin" ==> error cannot find `missing.bin`

.attr type ro; align $2
:a .b :b-:a, :b
:b
==> 02 01

.attr type ro
.b8 %.
==> error@2 where the DEC is loaded

nop
.attr type vs
==> error@2 one `.attr`

# Targets and linkage
.import :a ==> error write `.import;`
.export :a ==> error `a` is not defined
:a .export :a; :a ==> error exported twice
.b ^a ==> error not imported
.extern "abi"; "m" :a; "m" :b ==> error named twice
.triple arch "z80" ==> error another CPU

nop
.triple os "linux"
==> error@2 already settled

--base 0
nop ==> error no CPU
.triple arch "vax" ==> error unknown architecture
.triple arch "arm64v7" ==> error unknown architecture
.const early $3
.triple arch "6502"
lda !early
==> a9 03

# Habits from other assemblers
--cpu x86_64
mov rax, [rbx+8] ==> error commas separate the parts of an address
mov rax, rbx // copy ==> error a comment starts with `#`
mov rax, (rbx) ==> error square brackets
mov al, 'A' ==> error a character is a string
mov eax, -1 ==> error write `$-1`
mov eax, -0x1F ==> error write `$-x1F`
mov eax, 10h ==> error write `$x10`
mov eax, 0b101 ==> error write `$b101`
mov eax, $0x10 ==> error write `$x10`
mov eax, -$1 ==> error a sign comes after `$`
.b -1 ==> error a sign comes after `$`
.b ($1+$2) ==> error at most one operator
:start: nop ==> error its colon in front only
.const !a $1 ==> error defined without its `!`
.align $4, $x90 ==> error expected the end of the statement
nop ; comment ==> error a comment starts with `#`
nop ; adds one to it ==> error a comment starts with `#`
nop; mvo eax, ebx ==> error did you mean

# A source that stops short

mov eax, ==> error@1 ends before this `mov` is complete
.import; ==> error@1 ends before this `.import` is complete
