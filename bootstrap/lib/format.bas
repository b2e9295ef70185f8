# What writing and reading an object share. docs/objects.md describes the format.

.triple; arch "x86_64"; os "linux"

.export :lacks_bytes, :checksum, !magic, !version, !cpu_x86_64, !tag_end, !tag_triple, !tag_section, !tag_resume
.export !tag_data, !tag_skip, !tag_fill, !tag_align, !tag_patch, !tag_relocation, !tag_import, !tag_export, !tag_label
.export !tag_signature, !type_ro, !type_rw, !type_wr, !type_hd, !type_vs, !type_ip, !type_op, !type_io, !linkage_label
.export !linkage_constant, !base_section, !base_import, !most_alignment

.const magic $x4241547F; version $1; cpu_x86_64 $3
.const tag_end $0; tag_triple $1; tag_section $2; tag_resume $3; tag_data $4; tag_skip $5; tag_fill $6; tag_align $7
.const tag_patch $8; tag_relocation $9; tag_import $10; tag_export $11; tag_label $12; tag_signature $13
.const type_ro $0; type_rw $1; type_wr $2; type_hd $3; type_vs $4; type_ip $5; type_op $6; type_io $7
.const linkage_label $0; linkage_constant $1
.const base_section $1; base_import $2
.const most_alignment $32       # as a power of 2
.const polynomial $xEDB88320

.section "code"
# In: al = a section's type. Out: CF if such a section holds no bytes. Changes nothing else.
:lacks_bytes
    cmp al, !type_wr
    stc
    je.b %>done
    cmp al, !type_ip
    cmc
%done
    ret

# In: rsi, rcx = at least one byte. Out: eax = their CRC-32; rsi = their end. Changes rcx and rdx too.
:checksum
    or eax, $-1
%byte
    xor al, [rsi]
    inc rsi
    mov dl, $8
%bit
    shr eax, $1
    jnc.b %>next
    xor eax, !polynomial
%next
    dec dl
    jnz %<bit
    loop %<byte
    not eax
    ret
