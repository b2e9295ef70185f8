# The instruction table: every x86-64 row but those of AVX and those with a vector register. Do not edit it. It is
# generated from tables/sets/x86_64 by `BAS_BLESS=1 cargo test -p bas-tests --test bootstrap generated`.
#
# A mnemonic has one or more groups, and a group names a family of forms. A row is one group with one of its forms:
# their opcodes are XORed, and their styles put together. Rows are tried in the order written.

.triple; arch "x86_64"; os "linux"

.import; !end_of_list   # keywords.bas
.export :registers, :styles, :slots, :families, :mnemonics

# What kind of thing an operand is.
.const class_value $0; class_r8 $1; class_high $2; class_r16 $3; class_r32 $4
.export !class_value, !class_r8, !class_high, !class_r16, !class_r32
.const class_r64 $5; class_rip $6; class_eip $7; class_seg $8; class_cs $9
.export !class_r64, !class_rip, !class_eip, !class_seg, !class_cs
.const class_cr $10; class_dr $11; class_m $12; class_m8 $13; class_m16 $14
.export !class_cr, !class_dr, !class_m, !class_m8, !class_m16
.const class_m32 $15; class_m64 $16; class_m128 $17; class_m256 $18
.export !class_m32, !class_m64, !class_m128, !class_m256

# The marks of the tables, and `bare` for a mnemonic that never has operands.
.const mark_o16 $1; mark_a32 $2; mark_w $4; mark_lock $8; mark_rep $16
.export !mark_o16, !mark_a32, !mark_w, !mark_lock, !mark_rep
.const mark_sized $32; mark_vex $64; mark_bare $128
.export !mark_sized, !mark_vex, !mark_bare

# What a slot does with its operand.
.const rule_is $0; rule_reg $1; rule_rm $2; rule_op $3; rule_both $4
.export !rule_is, !rule_reg, !rule_rm, !rule_op, !rule_both
.const rule_vvvv $5; rule_immediate $6; rule_target $7; rule_offset $8; rule_exactly $9
.export !rule_vvvv, !rule_immediate, !rule_target, !rule_offset, !rule_exactly

.section "tables"; type ro
# A list of keywords. The data of a word is its class and its number.
:registers
    .b $2
    .b $2, "al",   !class_r8, $0
    .b $2, "cl",   !class_r8, $1
    .b $2, "dl",   !class_r8, $2
    .b $2, "bl",   !class_r8, $3
    .b $3, "spl",  !class_r8, $4
    .b $3, "bpl",  !class_r8, $5
    .b $3, "sil",  !class_r8, $6
    .b $3, "dil",  !class_r8, $7
    .b $3, "r8b",  !class_r8, $8
    .b $3, "r9b",  !class_r8, $9
    .b $4, "r10b", !class_r8, $10
    .b $4, "r11b", !class_r8, $11
    .b $4, "r12b", !class_r8, $12
    .b $4, "r13b", !class_r8, $13
    .b $4, "r14b", !class_r8, $14
    .b $4, "r15b", !class_r8, $15
    .b $2, "ah",   !class_high, $4
    .b $2, "ch",   !class_high, $5
    .b $2, "dh",   !class_high, $6
    .b $2, "bh",   !class_high, $7
    .b $2, "ax",   !class_r16, $0
    .b $2, "cx",   !class_r16, $1
    .b $2, "dx",   !class_r16, $2
    .b $2, "bx",   !class_r16, $3
    .b $2, "sp",   !class_r16, $4
    .b $2, "bp",   !class_r16, $5
    .b $2, "si",   !class_r16, $6
    .b $2, "di",   !class_r16, $7
    .b $3, "r8w",  !class_r16, $8
    .b $3, "r9w",  !class_r16, $9
    .b $4, "r10w", !class_r16, $10
    .b $4, "r11w", !class_r16, $11
    .b $4, "r12w", !class_r16, $12
    .b $4, "r13w", !class_r16, $13
    .b $4, "r14w", !class_r16, $14
    .b $4, "r15w", !class_r16, $15
    .b $3, "eax",  !class_r32, $0
    .b $3, "ecx",  !class_r32, $1
    .b $3, "edx",  !class_r32, $2
    .b $3, "ebx",  !class_r32, $3
    .b $3, "esp",  !class_r32, $4
    .b $3, "ebp",  !class_r32, $5
    .b $3, "esi",  !class_r32, $6
    .b $3, "edi",  !class_r32, $7
    .b $3, "r8d",  !class_r32, $8
    .b $3, "r9d",  !class_r32, $9
    .b $4, "r10d", !class_r32, $10
    .b $4, "r11d", !class_r32, $11
    .b $4, "r12d", !class_r32, $12
    .b $4, "r13d", !class_r32, $13
    .b $4, "r14d", !class_r32, $14
    .b $4, "r15d", !class_r32, $15
    .b $3, "rax",  !class_r64, $0
    .b $3, "rcx",  !class_r64, $1
    .b $3, "rdx",  !class_r64, $2
    .b $3, "rbx",  !class_r64, $3
    .b $3, "rsp",  !class_r64, $4
    .b $3, "rbp",  !class_r64, $5
    .b $3, "rsi",  !class_r64, $6
    .b $3, "rdi",  !class_r64, $7
    .b $2, "r8",   !class_r64, $8
    .b $2, "r9",   !class_r64, $9
    .b $3, "r10",  !class_r64, $10
    .b $3, "r11",  !class_r64, $11
    .b $3, "r12",  !class_r64, $12
    .b $3, "r13",  !class_r64, $13
    .b $3, "r14",  !class_r64, $14
    .b $3, "r15",  !class_r64, $15
    .b $3, "rip",  !class_rip, $0
    .b $3, "eip",  !class_eip, $0
    .b $2, "es",   !class_seg, $0
    .b $2, "ss",   !class_seg, $2
    .b $2, "ds",   !class_seg, $3
    .b $2, "fs",   !class_seg, $4
    .b $2, "gs",   !class_seg, $5
    .b $2, "cs",   !class_cs, $1
    .b $3, "cr0",  !class_cr, $0
    .b $3, "cr2",  !class_cr, $2
    .b $3, "cr3",  !class_cr, $3
    .b $3, "cr4",  !class_cr, $4
    .b $3, "cr8",  !class_cr, $8
    .b $3, "dr0",  !class_dr, $0
    .b $3, "dr1",  !class_dr, $1
    .b $3, "dr2",  !class_dr, $2
    .b $3, "dr3",  !class_dr, $3
    .b $3, "dr4",  !class_dr, $4
    .b $3, "dr5",  !class_dr, $5
    .b $3, "dr6",  !class_dr, $6
    .b $3, "dr7",  !class_dr, $7
    .b ^end_of_list

# A style is its marks, its opcode map (m), its mandatory prefix (p), and its ModRM extension (x).
:styles
    .const plain $0                  . .b $b00000000, $x00, $x00, $x00
    .const o16 $1                    . .b $b00000001, $x00, $x00, $x00
    .const w $2                      . .b $b00000100, $x00, $x00, $x00
    .const lock $3                   . .b $b00001000, $x00, $x00, $x00
    .const o16_sized $4              . .b $b00100001, $x00, $x00, $x00
    .const sized $5                  . .b $b00100000, $x00, $x00, $x00
    .const w_sized $6                . .b $b00100100, $x00, $x00, $x00
    .const x02_lock $7               . .b $b00001000, $x00, $x00, $x02
    .const x04_lock $8               . .b $b00001000, $x00, $x00, $x04
    .const m38_vex $9                . .b $b01000000, $x38, $x00, $x00
    .const m38 $10                   . .b $b00000000, $x38, $x00, $x00
    .const m38_w $11                 . .b $b00000100, $x38, $x00, $x00
    .const x03_vex $12               . .b $b01000000, $x00, $x00, $x03
    .const x02_vex $13               . .b $b01000000, $x00, $x00, $x02
    .const x01_vex $14               . .b $b01000000, $x00, $x00, $x01
    .const m0f $15                   . .b $b00000000, $x0F, $x00, $x00
    .const m0f_w $16                 . .b $b00000100, $x0F, $x00, $x00
    .const m0f_o16_sized $17         . .b $b00100001, $x0F, $x00, $x00
    .const m0f_sized $18             . .b $b00100000, $x0F, $x00, $x00
    .const m0f_w_sized $19           . .b $b00100100, $x0F, $x00, $x00
    .const x04 $20                   . .b $b00000000, $x00, $x00, $x04
    .const m0f_lock $21              . .b $b00001000, $x0F, $x00, $x00
    .const x07_lock $22              . .b $b00001000, $x00, $x00, $x07
    .const x06_lock $23              . .b $b00001000, $x00, $x00, $x06
    .const x05_lock $24              . .b $b00001000, $x00, $x00, $x05
    .const x02 $25                   . .b $b00000000, $x00, $x00, $x02
    .const x03 $26                   . .b $b00000000, $x00, $x00, $x03
    .const o16_bare $27              . .b $b10000001, $x00, $x00, $x00
    .const bare $28                  . .b $b10000000, $x00, $x00, $x00
    .const w_bare $29                . .b $b10000100, $x00, $x00, $x00
    .const m0f_x07 $30               . .b $b00000000, $x0F, $x00, $x07
    .const m0f_bare $31              . .b $b10000000, $x0F, $x00, $x00
    .const x07 $32                   . .b $b00000000, $x00, $x00, $x07
    .const rep $33                   . .b $b00010000, $x00, $x00, $x00
    .const m0f_x01_w_lock $34        . .b $b00001100, $x0F, $x00, $x01
    .const m0f_x01_lock $35          . .b $b00001000, $x0F, $x00, $x01
    .const pf2_m38 $36               . .b $b00000000, $x38, $xF2, $x00
    .const x01_lock $37              . .b $b00001000, $x00, $x00, $x01
    .const x06 $38                   . .b $b00000000, $x00, $x00, $x06
    .const pf3_m0f_xfa_bare $39      . .b $b10000000, $x0F, $xF3, $xFA
    .const x01 $40                   . .b $b00000000, $x00, $x00, $x01
    .const x01_w $41                 . .b $b00000100, $x00, $x00, $x01
    .const x05 $42                   . .b $b00000000, $x00, $x00, $x05
    .const m0f_o16 $43               . .b $b00000001, $x0F, $x00, $x00
    .const a32 $44                   . .b $b00000010, $x00, $x00, $x00
    .const m0f_x02 $45               . .b $b00000000, $x0F, $x00, $x02
    .const m0f_xe8_bare $46          . .b $b10000000, $x0F, $x00, $xE8
    .const m0f_x03 $47               . .b $b00000000, $x0F, $x00, $x03
    .const m0f_x06 $48               . .b $b00000000, $x0F, $x00, $x06
    .const pf3_m0f $49               . .b $b00000000, $x0F, $xF3, $x00
    .const m0f_xf0_bare $50          . .b $b10000000, $x0F, $x00, $xF0
    .const m0f_xc8_bare $51          . .b $b10000000, $x0F, $x00, $xC8
    .const pf2_m38_vex $52           . .b $b01000000, $x38, $xF2, $x00
    .const m0f_xc9_bare $53          . .b $b10000000, $x0F, $x00, $xC9
    .const x03_lock $54              . .b $b00001000, $x00, $x00, $x03
    .const pf3_bare $55              . .b $b10000000, $x00, $xF3, $x00
    .const pf3_m38_vex $56           . .b $b01000000, $x38, $xF3, $x00
    .const m0f_x01 $57               . .b $b00000000, $x0F, $x00, $x01
    .const x06_sized $58             . .b $b00100000, $x00, $x00, $x06
    .const x06_o16_sized $59         . .b $b00100001, $x00, $x00, $x06
    .const m0f_xf9_bare $60          . .b $b10000000, $x0F, $x00, $xF9
    .const pf2_m3a_vex $61           . .b $b01000000, $x3A, $xF2, $x00
    .const pf2_m3a_w_vex $62         . .b $b01000100, $x3A, $xF2, $x00
    .const m0f_xf8_bare $63          . .b $b10000000, $x0F, $x00, $xF8
    .const p66_m38_vex $64           . .b $b01000000, $x38, $x66, $x00
    .const m0f_x04 $65               . .b $b00000000, $x0F, $x00, $x04
    .const m0f_w_bare $66            . .b $b10000100, $x0F, $x00, $x00
    .const m0f_x05 $67               . .b $b00000000, $x0F, $x00, $x05
    .const xc0 $68                   . .b $b00000000, $x00, $x00, $xC0
    .const m0f_xd0_bare $69          . .b $b10000000, $x0F, $x00, $xD0
    .const x05_w $70                 . .b $b00000100, $x00, $x00, $x05
    .const x04_w $71                 . .b $b00000100, $x00, $x00, $x04
    .const m0f_xd1_bare $72          . .b $b10000000, $x0F, $x00, $xD1

# A slot is a bit for each class that it takes, its rule, the rule's argument, whether a value must be known at its
# line, and its field: width, range, origin and bias.
:slots
    .const rm8 $0                    . .b4 $x03006 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const r8 $1                     . .b4 $x00006 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const rm16 $2                   . .b4 $x05008 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const r16 $3                    . .b4 $x00008 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const rm32 $4                   . .b4 $x09010 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const r32 $5                    . .b4 $x00010 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const rm64 $6                   . .b4 $x11020 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const r64 $7                    . .b4 $x00020 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const simm8_16 $8               . .b4 $x00001 . .b !rule_immediate, $16, $1, $8, $2, $0, $0
    .const simm8_32 $9               . .b4 $x00001 . .b !rule_immediate, $32, $1, $8, $2, $0, $0
    .const simm8_64 $10              . .b4 $x00001 . .b !rule_immediate, $64, $1, $8, $2, $0, $0
    .const m8 $11                    . .b4 $x03000 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const m16 $12                   . .b4 $x05000 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const m32 $13                   . .b4 $x09000 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const m64 $14                   . .b4 $x11000 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const al $15                    . .b4 $x00002 . .b !rule_is, $0, $0, $0, $0, $0, $0
    .const imm8 $16                  . .b4 $x00001 . .b !rule_immediate, $0, $0, $8, $3, $0, $0
    .const ax $17                    . .b4 $x00008 . .b !rule_is, $0, $0, $0, $0, $0, $0
    .const imm16 $18                 . .b4 $x00001 . .b !rule_immediate, $0, $0, $16, $3, $0, $0
    .const eax $19                   . .b4 $x00010 . .b !rule_is, $0, $0, $0, $0, $0, $0
    .const imm32 $20                 . .b4 $x00001 . .b !rule_immediate, $0, $0, $32, $3, $0, $0
    .const rax $21                   . .b4 $x00020 . .b !rule_is, $0, $0, $0, $0, $0, $0
    .const simm32 $22                . .b4 $x00001 . .b !rule_immediate, $64, $0, $32, $2, $0, $0
    .const r32_v $23                 . .b4 $x00010 . .b !rule_vvvv, $0, $0, $0, $0, $0, $0
    .const r64_v $24                 . .b4 $x00020 . .b !rule_vvvv, $0, $0, $0, $0, $0, $0
    .const r32_op $25                . .b4 $x00010 . .b !rule_op, $0, $0, $0, $0, $0, $0
    .const r64_op $26                . .b4 $x00020 . .b !rule_op, $0, $0, $0, $0, $0, $0
    .const uimm8 $27                 . .b4 $x00001 . .b !rule_immediate, $0, $0, $8, $0, $0, $0
    .const rel32 $28                 . .b4 $x00001 . .b !rule_target, $0, $0, $32, $2, $2, $5
    .const mem $29                   . .b4 $x01000 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const m $30                     . .b4 $x7F000 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const m128 $31                  . .b4 $x21000 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const uimm16 $32                . .b4 $x00001 . .b !rule_immediate, $0, $0, $16, $0, $0, $0
    .const uimm8_known $33           . .b4 $x00001 . .b !rule_immediate, $0, $1, $8, $0, $0, $0
    .const r16_both $34              . .b4 $x00008 . .b !rule_both, $0, $0, $0, $0, $0, $0
    .const r32_both $35              . .b4 $x00010 . .b !rule_both, $0, $0, $0, $0, $0, $0
    .const r64_both $36              . .b4 $x00020 . .b !rule_both, $0, $0, $0, $0, $0, $0
    .const dx $37                    . .b4 $x00008 . .b !rule_is, $2, $0, $0, $0, $0, $0
    .const count_3 $38               . .b4 $x00001 . .b !rule_exactly, $3, $0, $0, $0, $0, $0
    .const rel8_known $39            . .b4 $x00001 . .b !rule_target, $0, $1, $8, $2, $2, $2
    .const rel32_0f $40              . .b4 $x00001 . .b !rule_target, $0, $0, $32, $2, $2, $6
    .const rel8_a32 $41              . .b4 $x00001 . .b !rule_target, $0, $0, $8, $2, $2, $3
    .const rel8 $42                  . .b4 $x00001 . .b !rule_target, $0, $0, $8, $2, $2, $2
    .const r32_rm $43                . .b4 $x00010 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const r64_rm $44                . .b4 $x00020 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const r8_op $45                 . .b4 $x00006 . .b !rule_op, $0, $0, $0, $0, $0, $0
    .const r16_op $46                . .b4 $x00008 . .b !rule_op, $0, $0, $0, $0, $0, $0
    .const simm32_known $47          . .b4 $x00001 . .b !rule_immediate, $64, $1, $32, $2, $0, $0
    .const imm64 $48                 . .b4 $x00001 . .b !rule_immediate, $0, $0, $64, $3, $0, $0
    .const moffs8 $49                . .b4 $x03000 . .b !rule_offset, $0, $0, $64, $3, $1, $0
    .const moffs16 $50               . .b4 $x05000 . .b !rule_offset, $0, $0, $64, $3, $1, $0
    .const moffs32 $51               . .b4 $x09000 . .b !rule_offset, $0, $0, $64, $3, $1, $0
    .const moffs64 $52               . .b4 $x11000 . .b !rule_offset, $0, $0, $64, $3, $1, $0
    .const r16_rm $53                . .b4 $x00008 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const sreg $54                  . .b4 $x00300 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const r32_r64_m16 $55           . .b4 $x05030 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const sreg_load $56             . .b4 $x00100 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const reg_m16 $57               . .b4 $x05038 . .b !rule_rm, $0, $0, $0, $0, $0, $0
    .const cr $58                    . .b4 $x00400 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const dr $59                    . .b4 $x00800 . .b !rule_reg, $0, $0, $0, $0, $0, $0
    .const fs $60                    . .b4 $x00100 . .b !rule_is, $4, $0, $0, $0, $0, $0
    .const gs $61                    . .b4 $x00100 . .b !rule_is, $5, $0, $0, $0, $0, $0
    .const count_1 $62               . .b4 $x00001 . .b !rule_exactly, $1, $0, $0, $0, $0, $0
    .const cl $63                    . .b4 $x00002 . .b !rule_is, $1, $0, $0, $0, $0, $0

# Where the forms of each family start.
:families
    .const like_adc $0               . .b2 :like_adc-:families
    .const like_adc_2 $1             . .b2 :like_adc_2-:families
    .const like_adc_3 $2             . .b2 :like_adc_3-:families
    .const like_adc_4 $3             . .b2 :like_adc_4-:families
    .const like_andn $4              . .b2 :like_andn-:families
    .const like_bextr $5             . .b2 :like_bextr-:families
    .const like_blsi $6              . .b2 :like_blsi-:families
    .const like_bsf $7               . .b2 :like_bsf-:families
    .const like_bswap $8             . .b2 :like_bswap-:families
    .const like_bswap_2 $9           . .b2 :like_bswap_2-:families
    .const like_bt $10               . .b2 :like_bt-:families
    .const like_bt_2 $11             . .b2 :like_bt_2-:families
    .const like_call $12             . .b2 :like_call-:families
    .const like_callfar $13          . .b2 :like_callfar-:families
    .const like_cbw $14              . .b2 :like_cbw-:families
    .const like_clflush $15          . .b2 :like_clflush-:families
    .const like_cmpsb $16            . .b2 :like_cmpsb-:families
    .const like_cmpxchg16b $17       . .b2 :like_cmpxchg16b-:families
    .const like_cmpxchg8b $18        . .b2 :like_cmpxchg8b-:families
    .const like_crc32 $19            . .b2 :like_crc32-:families
    .const like_dec $20              . .b2 :like_dec-:families
    .const like_enter $21            . .b2 :like_enter-:families
    .const like_fxrstor $22          . .b2 :like_fxrstor-:families
    .const like_imul $23             . .b2 :like_imul-:families
    .const like_in $24               . .b2 :like_in-:families
    .const like_int $25              . .b2 :like_int-:families
    .const like_ja $26               . .b2 :like_ja-:families
    .const like_jecxz $27            . .b2 :like_jecxz-:families
    .const like_jmp $28              . .b2 :like_jmp-:families
    .const like_jrcxz $29            . .b2 :like_jrcxz-:families
    .const like_lar $30              . .b2 :like_lar-:families
    .const like_ldmxcsr $31          . .b2 :like_ldmxcsr-:families
    .const like_lea $32              . .b2 :like_lea-:families
    .const like_lea_2 $33            . .b2 :like_lea_2-:families
    .const like_lea_3 $34            . .b2 :like_lea_3-:families
    .const like_lfs $35              . .b2 :like_lfs-:families
    .const like_lldt $36             . .b2 :like_lldt-:families
    .const like_mov $37              . .b2 :like_mov-:families
    .const like_mov_2 $38            . .b2 :like_mov_2-:families
    .const like_mov_3 $39            . .b2 :like_mov_3-:families
    .const like_movabs $40           . .b2 :like_movabs-:families
    .const like_movbe $41            . .b2 :like_movbe-:families
    .const like_movnti $42           . .b2 :like_movnti-:families
    .const like_movnti_2 $43         . .b2 :like_movnti_2-:families
    .const like_movsx $44            . .b2 :like_movsx-:families
    .const like_movsx_2 $45          . .b2 :like_movsx_2-:families
    .const like_movsxd $46           . .b2 :like_movsxd-:families
    .const like_nop $47              . .b2 :like_nop-:families
    .const like_out $48              . .b2 :like_out-:families
    .const like_pop $49              . .b2 :like_pop-:families
    .const like_pop_2 $50            . .b2 :like_pop_2-:families
    .const like_push $51             . .b2 :like_push-:families
    .const like_rcl $52              . .b2 :like_rcl-:families
    .const like_ret $53              . .b2 :like_ret-:families
    .const like_retf $54             . .b2 :like_retf-:families
    .const like_rorx $55             . .b2 :like_rorx-:families
    .const like_rorx_2 $56           . .b2 :like_rorx_2-:families
    .const like_seta $57             . .b2 :like_seta-:families
    .const like_shld $58             . .b2 :like_shld-:families
    .const like_sldt $59             . .b2 :like_sldt-:families
    .const like_smsw $60             . .b2 :like_smsw-:families
    .const like_test $61             . .b2 :like_test-:families
    .const like_xchg $62             . .b2 :like_xchg-:families

# A form is the number of its operands, its opcode, its style, and a slot for each operand.
:like_adc
    .b $2, $x00, !plain, !rm8, !r8
    .b $2, $x01, !o16, !rm16, !r16
    .b $2, $x01, !plain, !rm32, !r32
    .b $2, $x01, !w, !rm64, !r64
    .b ^end_of_list
:like_adc_2
    .b $2, $x83, !o16_sized, !rm16, !simm8_16
    .b $2, $x83, !sized, !rm32, !simm8_32
    .b $2, $x83, !w_sized, !rm64, !simm8_64
    .b ^end_of_list
:like_adc_3
    .b $2, $x02, !plain, !r8, !m8
    .b $2, $x03, !o16, !r16, !m16
    .b $2, $x03, !plain, !r32, !m32
    .b $2, $x03, !w, !r64, !m64
    .b $2, $x04, !plain, !al, !imm8
    .b $2, $x05, !o16, !ax, !imm16
    .b $2, $x05, !plain, !eax, !imm32
    .b $2, $x05, !w, !rax, !simm32
    .b ^end_of_list
:like_adc_4
    .b $2, $x80, !sized, !rm8, !imm8
    .b $2, $x81, !o16_sized, !rm16, !imm16
    .b $2, $x81, !sized, !rm32, !imm32
    .b $2, $x81, !w_sized, !rm64, !simm32
    .b ^end_of_list
:like_andn
    .b $3, $x00, !plain, !r32, !r32_v, !rm32
    .b $3, $x00, !w, !r64, !r64_v, !rm64
    .b ^end_of_list
:like_bextr
    .b $3, $x00, !plain, !r32, !rm32, !r32_v
    .b $3, $x00, !w, !r64, !rm64, !r64_v
    .b ^end_of_list
:like_blsi
    .b $2, $xF3, !m38, !r32_v, !rm32
    .b $2, $xF3, !m38_w, !r64_v, !rm64
    .b ^end_of_list
:like_bsf
    .b $2, $x00, !o16, !r16, !rm16
    .b $2, $x00, !plain, !r32, !rm32
    .b $2, $x00, !w, !r64, !rm64
    .b ^end_of_list
:like_bswap
    .b $1, $x00, !plain, !r32_op
    .b ^end_of_list
:like_bswap_2
    .b $1, $x00, !plain, !r64_op
    .b ^end_of_list
:like_bt
    .b $2, $x00, !o16, !rm16, !r16
    .b $2, $x00, !plain, !rm32, !r32
    .b $2, $x00, !w, !rm64, !r64
    .b ^end_of_list
:like_bt_2
    .b $2, $xBA, !m0f_o16_sized, !rm16, !uimm8
    .b $2, $xBA, !m0f_sized, !rm32, !uimm8
    .b $2, $xBA, !m0f_w_sized, !rm64, !uimm8
    .b ^end_of_list
:like_call
    .b $1, $xFF, !x02, !rm64
    .b $1, $xE8, !plain, !rel32
    .b ^end_of_list
:like_callfar
    .b $1, $x00, !plain, !mem
    .b ^end_of_list
:like_cbw
    .b $0, $x00, !plain
    .b ^end_of_list
:like_clflush
    .b $1, $x00, !plain, !m
    .b ^end_of_list
:like_cmpsb
    .b $0, $x00, !rep
    .b ^end_of_list
:like_cmpxchg16b
    .b $1, $x00, !plain, !m128
    .b ^end_of_list
:like_cmpxchg8b
    .b $1, $x00, !plain, !m64
    .b ^end_of_list
:like_crc32
    .b $2, $x00, !sized, !r32, !rm8
    .b $2, $x00, !w_sized, !r64, !rm8
    .b $2, $x01, !o16_sized, !r32, !rm16
    .b $2, $x01, !sized, !r32, !rm32
    .b $2, $x01, !w_sized, !r64, !rm64
    .b ^end_of_list
:like_dec
    .b $1, $x00, !sized, !rm8
    .b $1, $x01, !o16_sized, !rm16
    .b $1, $x01, !sized, !rm32
    .b $1, $x01, !w_sized, !rm64
    .b ^end_of_list
:like_enter
    .b $2, $x00, !plain, !uimm16, !uimm8_known
    .b ^end_of_list
:like_fxrstor
    .b $1, $xAE, !m0f, !mem
    .b ^end_of_list
:like_imul
    .b $2, $xAF, !m0f_o16, !r16, !rm16
    .b $2, $xAF, !m0f, !r32, !rm32
    .b $2, $xAF, !m0f_w, !r64, !rm64
    .b $3, $x6B, !o16, !r16, !rm16, !simm8_16
    .b $3, $x6B, !plain, !r32, !rm32, !simm8_32
    .b $3, $x6B, !w, !r64, !rm64, !simm8_64
    .b $3, $x69, !o16, !r16, !rm16, !imm16
    .b $3, $x69, !plain, !r32, !rm32, !imm32
    .b $3, $x69, !w, !r64, !rm64, !simm32
    .b $2, $x6B, !o16, !r16_both, !simm8_16
    .b $2, $x6B, !plain, !r32_both, !simm8_32
    .b $2, $x6B, !w, !r64_both, !simm8_64
    .b $2, $x69, !o16, !r16_both, !imm16
    .b $2, $x69, !plain, !r32_both, !imm32
    .b $2, $x69, !w, !r64_both, !simm32
    .b ^end_of_list
:like_in
    .b $2, $xE4, !plain, !al, !uimm8
    .b $2, $xE5, !o16, !ax, !uimm8
    .b $2, $xE5, !plain, !eax, !uimm8
    .b $2, $xEC, !plain, !al, !dx
    .b $2, $xED, !o16, !ax, !dx
    .b $2, $xED, !plain, !eax, !dx
    .b ^end_of_list
:like_int
    .b $1, $xCC, !plain, !count_3
    .b $1, $xCD, !plain, !uimm8
    .b ^end_of_list
:like_ja
    .b $1, $x70, !plain, !rel8_known
    .b $1, $x80, !m0f, !rel32_0f
    .b ^end_of_list
:like_jecxz
    .b $1, $x00, !plain, !rel8_a32
    .b ^end_of_list
:like_jmp
    .b $1, $xFF, !x04, !rm64
    .b $1, $xEB, !plain, !rel8_known
    .b $1, $xE9, !plain, !rel32
    .b ^end_of_list
:like_jrcxz
    .b $1, $x00, !plain, !rel8
    .b ^end_of_list
:like_lar
    .b $2, $x00, !o16, !r16, !rm16
    .b $2, $x00, !plain, !r32, !rm16
    .b $2, $x00, !w, !r64, !rm16
    .b $2, $x00, !plain, !r32, !r32_rm
    .b $2, $x00, !w, !r64, !r64_rm
    .b ^end_of_list
:like_ldmxcsr
    .b $1, $x00, !plain, !m32
    .b ^end_of_list
:like_lea
    .b $2, $x00, !plain, !r16, !m
    .b ^end_of_list
:like_lea_2
    .b $2, $x00, !plain, !r32, !m
    .b ^end_of_list
:like_lea_3
    .b $2, $x00, !plain, !r64, !m
    .b ^end_of_list
:like_lfs
    .b $2, $x00, !o16, !r16, !m32
    .b $2, $x00, !plain, !r32, !mem
    .b ^end_of_list
:like_lldt
    .b $1, $x00, !plain, !rm16
    .b ^end_of_list
:like_mov
    .b $2, $x88, !plain, !rm8, !r8
    .b $2, $x89, !o16, !rm16, !r16
    .b $2, $x89, !plain, !rm32, !r32
    .b $2, $x89, !w, !rm64, !r64
    .b $2, $x8A, !plain, !r8, !m8
    .b $2, $x8B, !o16, !r16, !m16
    .b $2, $x8B, !plain, !r32, !m32
    .b $2, $x8B, !w, !r64, !m64
    .b $2, $xB0, !plain, !r8_op, !imm8
    .b $2, $xB8, !o16, !r16_op, !imm16
    .b $2, $xB8, !plain, !r32_op, !imm32
    .b $2, $xC7, !w, !r64_rm, !simm32_known
    .b $2, $xB8, !w, !r64_op, !imm64
    .b $2, $xC6, !sized, !m8, !imm8
    .b $2, $xC7, !o16_sized, !m16, !imm16
    .b $2, $xC7, !sized, !m32, !imm32
    .b $2, $xC7, !w_sized, !m64, !simm32
    .b ^end_of_list
:like_mov_2
    .b $2, $xA0, !plain, !al, !moffs8
    .b $2, $xA1, !o16, !ax, !moffs16
    .b $2, $xA1, !plain, !eax, !moffs32
    .b $2, $xA1, !w, !rax, !moffs64
    .b $2, $xA2, !plain, !moffs8, !al
    .b $2, $xA3, !o16, !moffs16, !ax
    .b $2, $xA3, !plain, !moffs32, !eax
    .b $2, $xA3, !w, !moffs64, !rax
    .b ^end_of_list
:like_mov_3
    .b $2, $x8C, !o16, !r16_rm, !sreg
    .b $2, $x8C, !plain, !r32_r64_m16, !sreg
    .b $2, $x8E, !plain, !sreg_load, !reg_m16
    .b $2, $x20, !m0f, !r64_rm, !cr
    .b $2, $x21, !m0f, !r64_rm, !dr
    .b $2, $x22, !m0f, !cr, !r64_rm
    .b $2, $x23, !m0f, !dr, !r64_rm
    .b ^end_of_list
:like_movabs
    .b $2, $x00, !plain, !r64_op, !imm64
    .b ^end_of_list
:like_movbe
    .b $2, $x00, !o16, !r16, !m16
    .b $2, $x00, !plain, !r32, !m32
    .b $2, $x00, !w, !r64, !m64
    .b $2, $x01, !o16, !m16, !r16
    .b $2, $x01, !plain, !m32, !r32
    .b $2, $x01, !w, !m64, !r64
    .b ^end_of_list
:like_movnti
    .b $2, $x00, !plain, !m32, !r32
    .b ^end_of_list
:like_movnti_2
    .b $2, $x00, !plain, !m64, !r64
    .b ^end_of_list
:like_movsx
    .b $2, $x00, !o16_sized, !r16, !rm8
    .b $2, $x00, !sized, !r32, !rm8
    .b $2, $x00, !w_sized, !r64, !rm8
    .b $2, $x01, !o16_sized, !r16, !rm16
    .b $2, $x01, !sized, !r32, !rm16
    .b $2, $x01, !w_sized, !r64, !rm16
    .b ^end_of_list
:like_movsx_2
    .b $2, $x00, !plain, !r64, !rm32
    .b ^end_of_list
:like_movsxd
    .b $2, $x00, !plain, !r32, !rm32
    .b ^end_of_list
:like_nop
    .b $0, $x90, !plain
    .b $1, $x1F, !m0f_o16_sized, !rm16
    .b $1, $x1F, !m0f_sized, !rm32
    .b $1, $x1F, !m0f_w_sized, !rm64
    .b ^end_of_list
:like_out
    .b $2, $xE6, !plain, !uimm8, !al
    .b $2, $xE7, !o16, !uimm8, !ax
    .b $2, $xE7, !plain, !uimm8, !eax
    .b $2, $xEE, !plain, !dx, !al
    .b $2, $xEF, !o16, !dx, !ax
    .b $2, $xEF, !plain, !dx, !eax
    .b ^end_of_list
:like_pop
    .b $1, $x58, !plain, !r64_op
    .b $1, $x58, !o16, !r16_op
    .b $1, $x8F, !sized, !m64
    .b $1, $x8F, !o16_sized, !m16
    .b ^end_of_list
:like_pop_2
    .b $1, $x00, !plain, !fs
    .b $1, $x08, !plain, !gs
    .b ^end_of_list
:like_push
    .b $1, $x50, !plain, !r64_op
    .b $1, $x50, !o16, !r16_op
    .b $1, $xFF, !x06_sized, !m64
    .b $1, $xFF, !x06_o16_sized, !m16
    .b $1, $x6A, !plain, !simm8_64
    .b $1, $x68, !plain, !simm32
    .b ^end_of_list
:like_rcl
    .b $2, $xD0, !sized, !rm8, !count_1
    .b $2, $xD1, !o16_sized, !rm16, !count_1
    .b $2, $xD1, !sized, !rm32, !count_1
    .b $2, $xD1, !w_sized, !rm64, !count_1
    .b $2, $xC0, !sized, !rm8, !uimm8
    .b $2, $xC1, !o16_sized, !rm16, !uimm8
    .b $2, $xC1, !sized, !rm32, !uimm8
    .b $2, $xC1, !w_sized, !rm64, !uimm8
    .b $2, $xD2, !sized, !rm8, !cl
    .b $2, $xD3, !o16_sized, !rm16, !cl
    .b $2, $xD3, !sized, !rm32, !cl
    .b $2, $xD3, !w_sized, !rm64, !cl
    .b ^end_of_list
:like_ret
    .b $0, $xC3, !rep
    .b $1, $xC2, !plain, !uimm16
    .b ^end_of_list
:like_retf
    .b $0, $xCB, !plain
    .b $1, $xCA, !plain, !uimm16
    .b ^end_of_list
:like_rorx
    .b $3, $x00, !plain, !r32, !rm32, !uimm8
    .b ^end_of_list
:like_rorx_2
    .b $3, $x00, !plain, !r64, !rm64, !uimm8
    .b ^end_of_list
:like_seta
    .b $1, $x00, !plain, !rm8
    .b ^end_of_list
:like_shld
    .b $3, $x00, !o16, !rm16, !r16, !uimm8
    .b $3, $x00, !plain, !rm32, !r32, !uimm8
    .b $3, $x00, !w, !rm64, !r64, !uimm8
    .b $3, $x01, !o16, !rm16, !r16, !cl
    .b $3, $x01, !plain, !rm32, !r32, !cl
    .b $3, $x01, !w, !rm64, !r64, !cl
    .b ^end_of_list
:like_sldt
    .b $1, $x00, !o16, !r16_rm
    .b $1, $x00, !plain, !r32_r64_m16
    .b ^end_of_list
:like_smsw
    .b $1, $x00, !o16, !r16_rm
    .b $1, $x00, !plain, !r32_rm
    .b $1, $x00, !w, !r64_rm
    .b $1, $x00, !plain, !m16
    .b ^end_of_list
:like_test
    .b $2, $x84, !plain, !rm8, !r8
    .b $2, $x85, !o16, !rm16, !r16
    .b $2, $x85, !plain, !rm32, !r32
    .b $2, $x85, !w, !rm64, !r64
    .b $2, $x84, !plain, !r8, !m8
    .b $2, $x85, !o16, !r16, !m16
    .b $2, $x85, !plain, !r32, !m32
    .b $2, $x85, !w, !r64, !m64
    .b $2, $xA8, !plain, !al, !imm8
    .b $2, $xA9, !o16, !ax, !imm16
    .b $2, $xA9, !plain, !eax, !imm32
    .b $2, $xA9, !w, !rax, !simm32
    .b $2, $xF6, !sized, !rm8, !imm8
    .b $2, $xF7, !o16_sized, !rm16, !imm16
    .b $2, $xF7, !sized, !rm32, !imm32
    .b $2, $xF7, !w_sized, !rm64, !simm32
    .b ^end_of_list
:like_xchg
    .b $2, $x90, !plain, !rax, !rax
    .b $2, $x87, !xc0, !eax, !eax
    .b $2, $x90, !o16, !ax, !r16_op
    .b $2, $x90, !o16, !r16_op, !ax
    .b $2, $x90, !plain, !eax, !r32_op
    .b $2, $x90, !plain, !r32_op, !eax
    .b $2, $x90, !w, !rax, !r64_op
    .b $2, $x90, !w, !r64_op, !rax
    .b $2, $x86, !plain, !rm8, !r8
    .b $2, $x87, !o16, !rm16, !r16
    .b $2, $x87, !plain, !rm32, !r32
    .b $2, $x87, !w, !rm64, !r64
    .b $2, $x86, !plain, !r8, !m8
    .b $2, $x87, !o16, !r16, !m16
    .b $2, $x87, !plain, !r32, !m32
    .b $2, $x87, !w, !r64, !m64
    .b ^end_of_list

# A list of keywords. The data of a word is a group: its opcode, its style and its family.
:mnemonics
    .b $3
    .b $3, "adc",        $x10, !lock, !like_adc
    .b $0,               $x00, !x02_lock, !like_adc_2
    .b $0,               $x10, !plain, !like_adc_3
    .b $0,               $x00, !x02_lock, !like_adc_4
    .b $3, "add",        $x00, !lock, !like_adc
    .b $0,               $x00, !lock, !like_adc_2
    .b $0,               $x00, !plain, !like_adc_3
    .b $0,               $x00, !lock, !like_adc_4
    .b $3, "and",        $x20, !lock, !like_adc
    .b $0,               $x00, !x04_lock, !like_adc_2
    .b $0,               $x20, !plain, !like_adc_3
    .b $0,               $x00, !x04_lock, !like_adc_4
    .b $4, "andn",       $xF2, !m38_vex, !like_andn
    .b $5, "bextr",      $xF7, !m38_vex, !like_bextr
    .b $4, "blsi",       $x00, !x03_vex, !like_blsi
    .b $6, "blsmsk",     $x00, !x02_vex, !like_blsi
    .b $4, "blsr",       $x00, !x01_vex, !like_blsi
    .b $3, "bsf",        $xBC, !m0f, !like_bsf
    .b $3, "bsr",        $xBD, !m0f, !like_bsf
    .b $5, "bswap",      $xC8, !m0f, !like_bswap
    .b $0,               $xC8, !m0f_w, !like_bswap_2
    .b $2, "bt",         $xA3, !m0f, !like_bt
    .b $0,               $x00, !x04, !like_bt_2
    .b $3, "btc",        $xBB, !m0f_lock, !like_bt
    .b $0,               $x00, !x07_lock, !like_bt_2
    .b $3, "btr",        $xB3, !m0f_lock, !like_bt
    .b $0,               $x00, !x06_lock, !like_bt_2
    .b $3, "bts",        $xAB, !m0f_lock, !like_bt
    .b $0,               $x00, !x05_lock, !like_bt_2
    .b $4, "bzhi",       $xF5, !m38_vex, !like_bextr
    .b $4, "call",       $x00, !plain, !like_call
    .b $7, "callfar",    $xFF, !x03, !like_callfar
    .b $3, "cbw",        $x98, !o16_bare, !like_cbw
    .b $3, "cdq",        $x99, !bare, !like_cbw
    .b $4, "cdqe",       $x98, !w_bare, !like_cbw
    .b $3, "clc",        $xF8, !bare, !like_cbw
    .b $3, "cld",        $xFC, !bare, !like_cbw
    .b $7, "clflush",    $xAE, !m0f_x07, !like_clflush
    .b $3, "cli",        $xFA, !bare, !like_cbw
    .b $4, "clts",       $x06, !m0f_bare, !like_cbw
    .b $3, "cmc",        $xF5, !bare, !like_cbw
    .b $5, "cmova",      $x47, !m0f, !like_bsf
    .b $6, "cmovae",     $x43, !m0f, !like_bsf
    .b $5, "cmovb",      $x42, !m0f, !like_bsf
    .b $6, "cmovbe",     $x46, !m0f, !like_bsf
    .b $5, "cmovc",      $x42, !m0f, !like_bsf
    .b $5, "cmove",      $x44, !m0f, !like_bsf
    .b $5, "cmovg",      $x4F, !m0f, !like_bsf
    .b $6, "cmovge",     $x4D, !m0f, !like_bsf
    .b $5, "cmovl",      $x4C, !m0f, !like_bsf
    .b $6, "cmovle",     $x4E, !m0f, !like_bsf
    .b $6, "cmovna",     $x46, !m0f, !like_bsf
    .b $7, "cmovnae",    $x42, !m0f, !like_bsf
    .b $6, "cmovnb",     $x43, !m0f, !like_bsf
    .b $7, "cmovnbe",    $x47, !m0f, !like_bsf
    .b $6, "cmovnc",     $x43, !m0f, !like_bsf
    .b $6, "cmovne",     $x45, !m0f, !like_bsf
    .b $6, "cmovng",     $x4E, !m0f, !like_bsf
    .b $7, "cmovnge",    $x4C, !m0f, !like_bsf
    .b $6, "cmovnl",     $x4D, !m0f, !like_bsf
    .b $7, "cmovnle",    $x4F, !m0f, !like_bsf
    .b $6, "cmovno",     $x41, !m0f, !like_bsf
    .b $6, "cmovnp",     $x4B, !m0f, !like_bsf
    .b $6, "cmovns",     $x49, !m0f, !like_bsf
    .b $6, "cmovnz",     $x45, !m0f, !like_bsf
    .b $5, "cmovo",      $x40, !m0f, !like_bsf
    .b $5, "cmovp",      $x4A, !m0f, !like_bsf
    .b $6, "cmovpe",     $x4A, !m0f, !like_bsf
    .b $6, "cmovpo",     $x4B, !m0f, !like_bsf
    .b $5, "cmovs",      $x48, !m0f, !like_bsf
    .b $5, "cmovz",      $x44, !m0f, !like_bsf
    .b $3, "cmp",        $x38, !plain, !like_adc
    .b $0,               $x00, !x07, !like_adc_2
    .b $0,               $x38, !plain, !like_adc_3
    .b $0,               $x00, !x07, !like_adc_4
    .b $5, "cmpsb",      $xA6, !bare, !like_cmpsb
    .b $5, "cmpsd",      $xA7, !plain, !like_cmpsb
    .b $5, "cmpsq",      $xA7, !w_bare, !like_cmpsb
    .b $5, "cmpsw",      $xA7, !o16_bare, !like_cmpsb
    .b $7, "cmpxchg",    $xB0, !m0f_lock, !like_adc
    .b $10, "cmpxchg16b",$xC7, !m0f_x01_w_lock, !like_cmpxchg16b
    .b $9, "cmpxchg8b",  $xC7, !m0f_x01_lock, !like_cmpxchg8b
    .b $5, "cpuid",      $xA2, !m0f_bare, !like_cbw
    .b $3, "cqo",        $x99, !w_bare, !like_cbw
    .b $5, "crc32",      $xF0, !pf2_m38, !like_crc32
    .b $3, "cwd",        $x99, !o16_bare, !like_cbw
    .b $4, "cwde",       $x98, !bare, !like_cbw
    .b $3, "dec",        $xFE, !x01_lock, !like_dec
    .b $3, "div",        $xF6, !x06, !like_dec
    .b $7, "endbr64",    $x1E, !pf3_m0f_xfa_bare, !like_cbw
    .b $5, "enter",      $xC8, !plain, !like_enter
    .b $7, "fxrstor",    $x00, !x01, !like_fxrstor
    .b $9, "fxrstor64",  $x00, !x01_w, !like_fxrstor
    .b $6, "fxsave",     $x00, !plain, !like_fxrstor
    .b $8, "fxsave64",   $x00, !w, !like_fxrstor
    .b $3, "hlt",        $xF4, !bare, !like_cbw
    .b $4, "idiv",       $xF6, !x07, !like_dec
    .b $4, "imul",       $xF6, !x05, !like_dec
    .b $0,               $x00, !plain, !like_imul
    .b $2, "in",         $x00, !plain, !like_in
    .b $3, "inc",        $xFE, !lock, !like_dec
    .b $4, "insb",       $x6C, !bare, !like_cmpsb
    .b $4, "insd",       $x6D, !bare, !like_cmpsb
    .b $4, "insw",       $x6D, !o16_bare, !like_cmpsb
    .b $3, "int",        $x00, !plain, !like_int
    .b $4, "int1",       $xF1, !bare, !like_cbw
    .b $4, "int3",       $xCC, !bare, !like_cbw
    .b $4, "invd",       $x08, !m0f_bare, !like_cbw
    .b $6, "invlpg",     $x01, !m0f_x07, !like_clflush
    .b $4, "iret",       $xCF, !bare, !like_cbw
    .b $5, "iretd",      $xCF, !bare, !like_cbw
    .b $5, "iretq",      $xCF, !w_bare, !like_cbw
    .b $5, "iretw",      $xCF, !o16_bare, !like_cbw
    .b $2, "ja",         $x07, !plain, !like_ja
    .b $3, "jae",        $x03, !plain, !like_ja
    .b $2, "jb",         $x02, !plain, !like_ja
    .b $3, "jbe",        $x06, !plain, !like_ja
    .b $2, "jc",         $x02, !plain, !like_ja
    .b $2, "je",         $x04, !plain, !like_ja
    .b $5, "jecxz",      $xE3, !a32, !like_jecxz
    .b $2, "jg",         $x0F, !plain, !like_ja
    .b $3, "jge",        $x0D, !plain, !like_ja
    .b $2, "jl",         $x0C, !plain, !like_ja
    .b $3, "jle",        $x0E, !plain, !like_ja
    .b $3, "jmp",        $x00, !plain, !like_jmp
    .b $6, "jmpfar",     $xFF, !x05, !like_callfar
    .b $3, "jna",        $x06, !plain, !like_ja
    .b $4, "jnae",       $x02, !plain, !like_ja
    .b $3, "jnb",        $x03, !plain, !like_ja
    .b $4, "jnbe",       $x07, !plain, !like_ja
    .b $3, "jnc",        $x03, !plain, !like_ja
    .b $3, "jne",        $x05, !plain, !like_ja
    .b $3, "jng",        $x0E, !plain, !like_ja
    .b $4, "jnge",       $x0C, !plain, !like_ja
    .b $3, "jnl",        $x0D, !plain, !like_ja
    .b $4, "jnle",       $x0F, !plain, !like_ja
    .b $3, "jno",        $x01, !plain, !like_ja
    .b $3, "jnp",        $x0B, !plain, !like_ja
    .b $3, "jns",        $x09, !plain, !like_ja
    .b $3, "jnz",        $x05, !plain, !like_ja
    .b $2, "jo",         $x00, !plain, !like_ja
    .b $2, "jp",         $x0A, !plain, !like_ja
    .b $3, "jpe",        $x0A, !plain, !like_ja
    .b $3, "jpo",        $x0B, !plain, !like_ja
    .b $5, "jrcxz",      $xE3, !plain, !like_jrcxz
    .b $2, "js",         $x08, !plain, !like_ja
    .b $2, "jz",         $x04, !plain, !like_ja
    .b $4, "lahf",       $x9F, !bare, !like_cbw
    .b $3, "lar",        $x02, !m0f, !like_lar
    .b $7, "ldmxcsr",    $xAE, !m0f_x02, !like_ldmxcsr
    .b $3, "lea",        $x8D, !o16, !like_lea
    .b $0,               $x8D, !plain, !like_lea_2
    .b $0,               $x8D, !w, !like_lea_3
    .b $5, "leave",      $xC9, !bare, !like_cbw
    .b $6, "lfence",     $xAE, !m0f_xe8_bare, !like_cbw
    .b $3, "lfs",        $xB4, !m0f, !like_lfs
    .b $4, "lgdt",       $x01, !m0f_x02, !like_callfar
    .b $3, "lgs",        $xB5, !m0f, !like_lfs
    .b $4, "lidt",       $x01, !m0f_x03, !like_callfar
    .b $4, "lldt",       $x00, !m0f_x02, !like_lldt
    .b $4, "lmsw",       $x01, !m0f_x06, !like_lldt
    .b $5, "lodsb",      $xAC, !bare, !like_cmpsb
    .b $5, "lodsd",      $xAD, !bare, !like_cmpsb
    .b $5, "lodsq",      $xAD, !w_bare, !like_cmpsb
    .b $5, "lodsw",      $xAD, !o16_bare, !like_cmpsb
    .b $4, "loop",       $xE2, !plain, !like_jrcxz
    .b $5, "loope",      $xE1, !plain, !like_jrcxz
    .b $6, "loopne",     $xE0, !plain, !like_jrcxz
    .b $6, "loopnz",     $xE0, !plain, !like_jrcxz
    .b $5, "loopz",      $xE1, !plain, !like_jrcxz
    .b $3, "lsl",        $x03, !m0f, !like_lar
    .b $3, "lss",        $xB2, !m0f, !like_lfs
    .b $3, "ltr",        $x00, !m0f_x03, !like_lldt
    .b $5, "lzcnt",      $xBD, !pf3_m0f, !like_bsf
    .b $6, "mfence",     $xAE, !m0f_xf0_bare, !like_cbw
    .b $7, "monitor",    $x01, !m0f_xc8_bare, !like_cbw
    .b $3, "mov",        $x00, !plain, !like_mov
    .b $0,               $x00, !plain, !like_mov_2
    .b $0,               $x00, !plain, !like_mov_3
    .b $6, "movabs",     $x00, !plain, !like_mov_2
    .b $0,               $xB8, !w, !like_movabs
    .b $5, "movbe",      $xF0, !m38, !like_movbe
    .b $6, "movnti",     $xC3, !m0f, !like_movnti
    .b $0,               $xC3, !m0f_w, !like_movnti_2
    .b $5, "movsb",      $xA4, !bare, !like_cmpsb
    .b $5, "movsd",      $xA5, !plain, !like_cmpsb
    .b $5, "movsq",      $xA5, !w_bare, !like_cmpsb
    .b $5, "movsw",      $xA5, !o16_bare, !like_cmpsb
    .b $5, "movsx",      $xBE, !m0f, !like_movsx
    .b $0,               $x63, !w_sized, !like_movsx_2
    .b $6, "movsxd",     $x63, !plain, !like_movsxd
    .b $0,               $x63, !w, !like_movsx_2
    .b $5, "movzx",      $xB6, !m0f, !like_movsx
    .b $3, "mul",        $xF6, !x04, !like_dec
    .b $4, "mulx",       $xF6, !pf2_m38_vex, !like_andn
    .b $5, "mwait",      $x01, !m0f_xc9_bare, !like_cbw
    .b $3, "neg",        $xF6, !x03_lock, !like_dec
    .b $3, "nop",        $x00, !plain, !like_nop
    .b $3, "not",        $xF6, !x02_lock, !like_dec
    .b $2, "or",         $x08, !lock, !like_adc
    .b $0,               $x00, !x01_lock, !like_adc_2
    .b $0,               $x08, !plain, !like_adc_3
    .b $0,               $x00, !x01_lock, !like_adc_4
    .b $3, "out",        $x00, !plain, !like_out
    .b $5, "outsb",      $x6E, !bare, !like_cmpsb
    .b $5, "outsd",      $x6F, !bare, !like_cmpsb
    .b $5, "outsw",      $x6F, !o16_bare, !like_cmpsb
    .b $5, "pause",      $x90, !pf3_bare, !like_cbw
    .b $4, "pdep",       $xF5, !pf2_m38_vex, !like_andn
    .b $4, "pext",       $xF5, !pf3_m38_vex, !like_andn
    .b $3, "pop",        $x00, !plain, !like_pop
    .b $0,               $xA1, !m0f, !like_pop_2
    .b $6, "popcnt",     $xB8, !pf3_m0f, !like_bsf
    .b $4, "popf",       $x9D, !bare, !like_cbw
    .b $5, "popfq",      $x9D, !bare, !like_cbw
    .b $5, "popfw",      $x9D, !o16_bare, !like_cbw
    .b $11, "prefetchnta",$x18, !m0f, !like_clflush
    .b $10, "prefetcht0",$x18, !m0f_x01, !like_clflush
    .b $10, "prefetcht1",$x18, !m0f_x02, !like_clflush
    .b $10, "prefetcht2",$x18, !m0f_x03, !like_clflush
    .b $4, "push",       $x00, !plain, !like_push
    .b $0,               $xA0, !m0f, !like_pop_2
    .b $5, "pushf",      $x9C, !bare, !like_cbw
    .b $6, "pushfq",     $x9C, !bare, !like_cbw
    .b $6, "pushfw",     $x9C, !o16_bare, !like_cbw
    .b $3, "rcl",        $x00, !x02, !like_rcl
    .b $3, "rcr",        $x00, !x03, !like_rcl
    .b $5, "rdmsr",      $x32, !m0f_bare, !like_cbw
    .b $5, "rdpmc",      $x33, !m0f_bare, !like_cbw
    .b $5, "rdtsc",      $x31, !m0f_bare, !like_cbw
    .b $6, "rdtscp",     $x01, !m0f_xf9_bare, !like_cbw
    .b $3, "ret",        $x00, !plain, !like_ret
    .b $4, "retf",       $x00, !plain, !like_retf
    .b $5, "retfq",      $x00, !w, !like_retf
    .b $3, "rol",        $x00, !plain, !like_rcl
    .b $3, "ror",        $x00, !x01, !like_rcl
    .b $4, "rorx",       $xF0, !pf2_m3a_vex, !like_rorx
    .b $0,               $xF0, !pf2_m3a_w_vex, !like_rorx_2
    .b $3, "rsm",        $xAA, !m0f_bare, !like_cbw
    .b $4, "sahf",       $x9E, !bare, !like_cbw
    .b $3, "sal",        $x00, !x04, !like_rcl
    .b $3, "sar",        $x00, !x07, !like_rcl
    .b $4, "sarx",       $xF7, !pf3_m38_vex, !like_bextr
    .b $3, "sbb",        $x18, !lock, !like_adc
    .b $0,               $x00, !x03_lock, !like_adc_2
    .b $0,               $x18, !plain, !like_adc_3
    .b $0,               $x00, !x03_lock, !like_adc_4
    .b $5, "scasb",      $xAE, !bare, !like_cmpsb
    .b $5, "scasd",      $xAF, !bare, !like_cmpsb
    .b $5, "scasq",      $xAF, !w_bare, !like_cmpsb
    .b $5, "scasw",      $xAF, !o16_bare, !like_cmpsb
    .b $4, "seta",       $x97, !m0f, !like_seta
    .b $5, "setae",      $x93, !m0f, !like_seta
    .b $4, "setb",       $x92, !m0f, !like_seta
    .b $5, "setbe",      $x96, !m0f, !like_seta
    .b $4, "setc",       $x92, !m0f, !like_seta
    .b $4, "sete",       $x94, !m0f, !like_seta
    .b $4, "setg",       $x9F, !m0f, !like_seta
    .b $5, "setge",      $x9D, !m0f, !like_seta
    .b $4, "setl",       $x9C, !m0f, !like_seta
    .b $5, "setle",      $x9E, !m0f, !like_seta
    .b $5, "setna",      $x96, !m0f, !like_seta
    .b $6, "setnae",     $x92, !m0f, !like_seta
    .b $5, "setnb",      $x93, !m0f, !like_seta
    .b $6, "setnbe",     $x97, !m0f, !like_seta
    .b $5, "setnc",      $x93, !m0f, !like_seta
    .b $5, "setne",      $x95, !m0f, !like_seta
    .b $5, "setng",      $x9E, !m0f, !like_seta
    .b $6, "setnge",     $x9C, !m0f, !like_seta
    .b $5, "setnl",      $x9D, !m0f, !like_seta
    .b $6, "setnle",     $x9F, !m0f, !like_seta
    .b $5, "setno",      $x91, !m0f, !like_seta
    .b $5, "setnp",      $x9B, !m0f, !like_seta
    .b $5, "setns",      $x99, !m0f, !like_seta
    .b $5, "setnz",      $x95, !m0f, !like_seta
    .b $4, "seto",       $x90, !m0f, !like_seta
    .b $4, "setp",       $x9A, !m0f, !like_seta
    .b $5, "setpe",      $x9A, !m0f, !like_seta
    .b $5, "setpo",      $x9B, !m0f, !like_seta
    .b $4, "sets",       $x98, !m0f, !like_seta
    .b $4, "setz",       $x94, !m0f, !like_seta
    .b $6, "sfence",     $xAE, !m0f_xf8_bare, !like_cbw
    .b $4, "sgdt",       $x01, !m0f, !like_callfar
    .b $3, "shl",        $x00, !x04, !like_rcl
    .b $4, "shld",       $xA4, !m0f, !like_shld
    .b $4, "shlx",       $xF7, !p66_m38_vex, !like_bextr
    .b $3, "shr",        $x00, !x05, !like_rcl
    .b $4, "shrd",       $xAC, !m0f, !like_shld
    .b $4, "shrx",       $xF7, !pf2_m38_vex, !like_bextr
    .b $4, "sidt",       $x01, !m0f_x01, !like_callfar
    .b $4, "sldt",       $x00, !m0f, !like_sldt
    .b $4, "smsw",       $x01, !m0f_x04, !like_smsw
    .b $3, "stc",        $xF9, !bare, !like_cbw
    .b $3, "std",        $xFD, !bare, !like_cbw
    .b $3, "sti",        $xFB, !bare, !like_cbw
    .b $7, "stmxcsr",    $xAE, !m0f_x03, !like_ldmxcsr
    .b $5, "stosb",      $xAA, !bare, !like_cmpsb
    .b $5, "stosd",      $xAB, !bare, !like_cmpsb
    .b $5, "stosq",      $xAB, !w_bare, !like_cmpsb
    .b $5, "stosw",      $xAB, !o16_bare, !like_cmpsb
    .b $3, "str",        $x00, !m0f_x01, !like_sldt
    .b $3, "sub",        $x28, !lock, !like_adc
    .b $0,               $x00, !x05_lock, !like_adc_2
    .b $0,               $x28, !plain, !like_adc_3
    .b $0,               $x00, !x05_lock, !like_adc_4
    .b $6, "swapgs",     $x01, !m0f_xf8_bare, !like_cbw
    .b $7, "syscall",    $x05, !m0f_bare, !like_cbw
    .b $8, "sysenter",   $x34, !m0f_bare, !like_cbw
    .b $8, "sysexitd",   $x35, !m0f_bare, !like_cbw
    .b $8, "sysexitq",   $x35, !m0f_w_bare, !like_cbw
    .b $7, "sysretd",    $x07, !m0f_bare, !like_cbw
    .b $7, "sysretq",    $x07, !m0f_w_bare, !like_cbw
    .b $4, "test",       $x00, !plain, !like_test
    .b $5, "tzcnt",      $xBC, !pf3_m0f, !like_bsf
    .b $3, "ud0",        $xFF, !m0f, !like_bsf
    .b $3, "ud1",        $xB9, !m0f, !like_bsf
    .b $3, "ud2",        $x0B, !m0f_bare, !like_cbw
    .b $4, "verr",       $x00, !m0f_x04, !like_lldt
    .b $4, "verw",       $x00, !m0f_x05, !like_lldt
    .b $6, "wbinvd",     $x09, !m0f_bare, !like_cbw
    .b $5, "wrmsr",      $x30, !m0f_bare, !like_cbw
    .b $4, "xadd",       $xC0, !m0f_lock, !like_adc
    .b $4, "xchg",       $x00, !lock, !like_xchg
    .b $6, "xgetbv",     $x01, !m0f_xd0_bare, !like_cbw
    .b $4, "xlat",       $xD7, !bare, !like_cbw
    .b $5, "xlatb",      $xD7, !bare, !like_cbw
    .b $3, "xor",        $x30, !lock, !like_adc
    .b $0,               $x00, !x06_lock, !like_adc_2
    .b $0,               $x30, !plain, !like_adc_3
    .b $0,               $x00, !x06_lock, !like_adc_4
    .b $6, "xrstor",     $x00, !x05, !like_fxrstor
    .b $8, "xrstor64",   $x00, !x05_w, !like_fxrstor
    .b $5, "xsave",      $x00, !x04, !like_fxrstor
    .b $7, "xsave64",    $x00, !x04_w, !like_fxrstor
    .b $6, "xsetbv",     $x01, !m0f_xd1_bare, !like_cbw
    .b ^end_of_list
