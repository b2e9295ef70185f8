# x86-64. The bytes are those of GNU as for the same instructions.
--cpu x86_64

# The shortest immediate, then the accumulator's own form
add eax, $127 ==> 83 c0 7f
add eax, $128 ==> 05 80 00 00 00
add ecx, $128 ==> 81 c1 80 00 00 00
add al, $1 ==> 04 01
and ecx, $xFFFFFFF0 ==> 83 e1 f0
and rsp, $xFFFFFFFFFFFFFFF0 ==> 48 83 e4 f0
cmp.w [rdi], $xFF80 ==> 66 83 3f 80
test rax, $1 ==> 48 a9 01 00 00 00
imul r9, $1000 ==> 4d 69 c9 e8 03 00 00
push $-128; push $128 ==> 6a 80 68 80 00 00 00
shl edx, $1; shl edx, $2; shl edx, cl ==> d1 e2 c1 e2 02 d3 e2
int $3; int $x80 ==> cc cd 80
enter $16, $1 ==> c8 10 00 01
mov rax, $-1 ==> 48 c7 c0 ff ff ff ff
mov rax, $xFFFFFFFF ==> 48 b8 ff ff ff ff 00 00 00 00
movabs rax, $1 ==> 48 b8 01 00 00 00 00 00 00 00
add rax, $x80000000 ==> error sign-extends
mov.q [rax], $xFFFFFFFF ==> error sign-extends
add rax, $x100000000 ==> error 2147483647
add eax, $+xFFFFFFFF ==> error 2147483647
mov al, $256 ==> error 255
mov.b [rax], $256 ==> error 255
shl eax, $+1 ==> error sign

# Registers
mov sil, al ==> 40 88 c6
mov ah, bl ==> 88 dc
xchg eax, eax; xchg rax, rax; xchg r9d, eax ==> 87 c0 90 41 91
mov cr8, rax; mov ds, ax; push gs ==> 44 0f 22 c0 8e d8 0f a8
mov ah, sil ==> error REX
mov ah, [r8] ==> error REX
movzx rax, ah ==> error REX
mov eax, rbx ==> error 32-bit register
mov cs, ax ==> error

# Addresses
mov eax, [rsp]; mov eax, [r12] ==> 8b 04 24 41 8b 04 24
mov eax, [rbp]; mov eax, [r13, rax] ==> 8b 45 00 41 8b 44 05 00
mov eax, [rbx, $-128]; mov eax, [rbx, $128] ==> 8b 43 80 8b 83 80 00 00 00
mov eax, [rcx*$8, $16] ==> 8b 04 cd 10 00 00 00
mov eax, [rax, r12*$2] ==> 42 8b 04 60
mov eax, [rax, rsp] ==> 8b 04 04
mov eax, [ebx, ecx, $xFFFFFFFF] ==> 67 8b 44 0b ff
mov rax, [fs, $x28] ==> 64 48 8b 04 25 28 00 00 00
mov eax, [ds, rax]; mov eax, [ds, rbp]; mov eax, [ss, r13] ==> 8b 00 3e 8b 45 00 36 41 8b 45 00
mov eax, [rip, $16] ==> 8b 05 10 00 00 00
mov eax, [$xFFFFFFFF80000000] ==> 8b 04 25 00 00 00 80
mov [$xFEE00000], eax ==> a3 00 00 e0 fe 00 00 00 00
add.q.lock [gs, r8d, r9d*$8, $x1000], $x1000 ==> 65 67 f0 4b 81 84 c8 00 10 00 00 00 10 00 00
add ebx, [$xFEE00000] ==> error 2 GiB
mov [$xFEE00000], ebx ==> error 2 GiB
mov eax, [rax, $x80000000] ==> error 2147483647
mov eax, [rax, rsp*$1] ==> error cannot be an index
mov eax, [rax, rcx*$3] ==> error 1, 2, 4 or 8
mov eax, [rax, rbx, rcx] ==> error one base and one index
mov eax, [rip, rax] ==> error `rip` goes with a displacement only
mov eax, [rax, ecx] ==> error not both kinds
mov eax, [rax, $1, $2] ==> error an address is
mov eax, [fs] ==> error an address is
mov eax, [[rax]] ==> error an address is
mov.q [rax], [rbx] ==> error one memory operand

# Labels in addresses
:a mov.d [:a], $1 ==> c7 05 f6 ff ff ff 01 00 00 00
cmp.b [:a+$1], $2
:a
==> 80 3d 01 00 00 00 02
lea rax, [%.] ==> 48 8d 05 f9 ff ff ff
:a lea rax, [rip, :a] ==> 48 8d 05 f9 ff ff ff
:a cmpltsd xmm0, [:a] ==> f2 0f c2 05 f7 ff ff ff 01
:a vblendvps ymm0, ymm1, [:a], ymm2 ==> c4 e3 75 4a 05 f6 ff ff ff 20
nop
:a mov eax, [rbx*$4, :a]
==> 90 8b 04 9d 01 00 00 00

# A value that its line cannot know takes the long form
:a add ecx, :b-:a
:b
==> 81 c1 06000000
:a mov ecx, [rax, :b-:a]
:b
==> 8b 88 06 00 00 00
mov rax, %.+:a
:a
==> 48 b8 0a 00 00 00 00 00 00 00
:a mov.d [:b], :b-:a
:b
==> c7 05 00 00 00 00 0a 00 00 00
:a mov eax, :a ==> warning %.+:

# Jumps
:a jmp :a; j|ne :a; jmp.d :a; call :a ==> eb fe 75 fc e9 f7 ff ff ff e8 f2 ff ff ff
jmp :a; jne :a; jmp.b :a; j.b|ne :a
:a
==> e9 0a 00 00 00 0f 85 04 00 00 00 eb 02 75 00
jmp $-126; jmp $-127 ==> eb 80 e9 7c ff ff ff
jecxz :a; loop :a
:a
==> 67 e3 02 e2 00
jmp [rax]; call r11; jmp.far [rax] ==> ff 20 41 ff d3 ff 28
jmp.b $+130 ==> error 129
jmp.b :a; .skip $128
:a
==> error 129
jmp eax ==> error 64-bit register
jmp.w $+2 ==> error no size modifier
call.b $+2 ==> error `.d`

# Sizes and prefixes
movzx.b eax, [rsi]; movsxd rax, [rsi] ==> 0f b6 06 48 63 06
stos.d; movs.q.rep; movsw.rep; pushf.q ==> ab f3 48 a5 66 f3 a5 9c
movsd; movsd xmm0, xmm1 ==> a5 f2 0f 10 c1
shl.d [rax], cl ==> d3 20
set|b al; cmov|l eax, ecx ==> 0f 92 c0 0f 4c c1
xchg.lock eax, [rbx] ==> f0 87 03
inc [rax] ==> error more than one size
push [rax] ==> error more than one size
cvtsi2sd xmm0, [rax] ==> error more than one size
add.q rax, rbx ==> error there is none
mov.q eax, [rax] ==> error the size that the modifier gives
movzx.d eax, [rax] ==> error the size that the modifier gives
inc.b.q [rax] ==> error
add.lock eax, [rbx] ==> error `.lock` needs memory
cmp.lock [rax], ebx ==> error `.lock` needs memory
add.rep eax, ebx ==> error string instruction

# Vectors
crc32 eax, cx; popcnt r8, rax ==> 66 f2 0f 38 f1 c1 f3 4c 0f b8 c0
pextrq rax, xmm9, $1 ==> 66 4c 0f 3a 16 c8 01
vaddps ymm8, ymm9, ymm1; vaddps ymm1, ymm2, ymm9 ==> c5 34 58 c1 c4 c1 6c 58 c9
vmovaps xmm1, xmm9; vmovsd xmm1, xmm2, xmm9 ==> c5 78 29 c9 c5 6b 11 c9
vpslld ymm9, ymm2, $3 ==> c5 b5 72 f2 03
vfmadd231sd xmm0, xmm1, [rax] ==> c4 e2 f1 b9 00
vcmpnge_uqps xmm0, xmm1, xmm2 ==> c5 f0 c2 c2 19
vpgatherdd ymm1, [rax, ymm12*$4], ymm2 ==> c4 a2 6d 90 0c a0
shlx rax, rbx, r9 ==> c4 e2 b1 f7 c3
vpgatherdd xmm9, [rax, xmm9*$4], xmm2 ==> warning must be different
vpgatherdd xmm0, [rax, rcx*$4], xmm2 ==> error `xmm` index

# Habits from other assemblers
rep movsb ==> error `cmpsb.rep`
lock inc [rax] ==> error a prefix is a modifier
mov qword ptr [rax], $1 ==> error join `.q`
movl eax, ebx ==> error write `mov`
jmp short :a ==> error `jmp.b
