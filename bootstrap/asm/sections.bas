# The triple and the sections: `.triple`, `.section` and `.attr`.

.triple; arch "x86_64"; os "linux"

.import; :first_argument, :need_argument, :next_argument, :skip_comma, :read_string, :check_size    # directives.bas
.import; :logarithm, :bad_alignment                                                                 # directives.bas
.import; :flush_data                                                                                # emit.bas
.import; :read_numeral                                                                              # expression.bas
.import; :read_keyword, !end_of_list                                                                # keywords.bas
.import; :imports, :dec_import                                                                      # linkage.bas
.import; :blame_statement                                                                           # main.bas
.import; :put_two_bytes, :put_byte, :put_index, :put_optional_name                                  # object.bas
.import; !scope_sections, !scope_strings, !s_kind, !s_number                                        # symbols.bas
.import; :fail                                                                                      # lib/fault.bas
.import; !cpu_x86_64, !tag_triple, !tag_section, !tag_resume, !type_ro, !type_rw, !type_wr          # lib/format.bas
.import; !type_hd, !type_vs, !type_ip, !type_op, !type_io, !base_section                            # lib/format.bas
.import; :find, :intern, :name_of                                                                   # lib/names.bas
.export :is_dec, :triple_keys, :section_keys, :section_types, :read_triple, :need_triple, :read_attr, :read_section
.export :need_section, !section_size, !section_type, !section_align

# A section is an entry of the name table, with the `s_kind` and `s_number` of a symbol.
.const section_size $0; section_type $8; section_declared_align $9; section_align $10
.const default_align $1; not_given $xFF

.section "state"; type wr
:triple_written .skip $1
:is_dec         .skip $1
:sections       .skip $4        # how many there are
:triple                         # the strings of `.triple`, each an entry or 0
:arch           .skip $8
:os             .skip $8
:abi            .skip $8
:given                          # the keys of `.section` or `.attr`, or `not_given`
:given_type     .skip $1
:given_align    .skip $1

.section "tables"; type ro
:triple_keys
    .b $1
    .b $4, "arch", :arch-:triple
    .b $2, "os", :os-:triple
    .b $3, "abi", :abi-:triple
    .b ^end_of_list
:section_keys
    .b $1
    .b $4, "type", :given_type-:given
    .b $5, "align", :given_align-:given
    .b ^end_of_list
:section_types
    .b $1
    .b $2, "ro", ^type_ro, $2, "rw", ^type_rw, $2, "wr", ^type_wr, $2, "hd", ^type_hd
    .b $2, "vs", ^type_vs, $2, "ip", ^type_ip, $2, "op", ^type_op, $2, "io", ^type_io
    .b ^end_of_list
:own_arch       .b "x86_64"
:default_name   .b "code"

.section "code"
# triple = ".triple" key ","? string (";" key ","? string)*
:read_triple
    cmp.b [:triple_written], $0
    jne :late_triple
    call @need_argument
%key
    lea rdx, [:triple_keys]
    call @read_keyword
    lea rbp, [:triple]
    add rbp, rax
    cmp.q [rbp], $0
    jne :repeated_key
    call @skip_comma
    call @read_string
    mov [rbp], rax
    call :check_arch
    call @next_argument
    jne %<key
# Writes the Triple record, unless that is done. Changes rax, rcx and rsi.
:need_triple
    mov al, $1
    xchg al, [:triple_written]
    test al, al
    jnz.b %>done
    mov al, ^tag_triple
    mov ah, ^cpu_x86_64
    call @put_two_bytes
    mov rax, [:os]
    call @put_optional_name
    mov rax, [:abi]
    jmp @put_optional_name
%done
    ret

# Fails if `arch` names another CPU.
:check_arch
    mov edx, ^scope_strings
    lea rsi, [:own_arch]
    mov ecx, $6
    call @find
    mov rcx, [:arch]
    jrcxz %>done
    cmp rax, rcx
    jne :other_arch
%done
    ret

# attr = ".attr" keys
:read_attr
    test r14, r14
    jnz :dec_section
    cmp.d [@imports], $0
    jne @dec_import
    call @first_argument
    call :read_section_keys
    inc.b [:is_dec]
    xor ecx, ecx
    jmp.b :enter_section

# section = ".section" string (";" keys)?
:read_section
    cmp.b [:is_dec], $0
    jne :dec_section
    call @need_argument
    call @read_string
    push rax
    call @next_argument
    call :read_section_keys
    call @blame_statement
    call @flush_data
    pop rax
    call @name_of
# Starts or continues a section, with the keys in `given`. In: rsi, rcx = its name. Keeps r9.
:enter_section
    mov edx, ^scope_sections
    call @intern
    jc.b :start_section
    cmp rax, r14
    je.b %>compare
    mov r14, rax
    mov al, ^tag_resume
    call @put_byte
    mov rax, r14
    call @put_index
%compare
    mov ax, [r14, !section_type]        # and `section_declared_align`
    mov edx, eax
    call :apply_given
    cmp ax, dx
    jne :section_differs
    ret

# In: rax = the entry of a new section.
:start_section
    mov r14, rax
    mov.b [r14, ^s_kind], ^base_section
    mov eax, [:sections]
    mov [r14, ^s_number], eax
    inc.d [:sections]
    call :need_triple
    mov al, ^tag_section
    call @put_byte
    xor eax, eax
    cmp al, [:is_dec]
    cmove rax, r14              # the section of a DEC has no name
    call @put_optional_name
    mov al, ^type_vs
    mov ah, !default_align
    call :apply_given
    mov [r14, !section_type], ax        # and `section_declared_align`
    mov cl, ah
    mov [r14, !section_align], cl
    call @put_two_bytes
    mov al, $0                  # no address
    jmp @put_byte

# In: al = a type; ah = an alignment. Out: the same, but for those that `given` has. Changes rcx too.
:apply_given
    mov cx, [:given]
    cmp cl, !not_given
    je.b %>align
    mov al, cl
%align
    cmp ch, !not_given
    je.b %>done
    mov ah, ch
%done
    ret

# Starts the section `code`, if there is none yet. Keeps r9.
:need_section
    test r14, r14
    jnz.b %>done
    or.w [:given], $-1
    lea rsi, [:default_name]
    mov ecx, $4
    jmp :enter_section
%done
    ret

# keys = (key (";" key)*)?, where key = "type" ","? word | "align" ","? numeral
# In: ZF if the directive has ended. Out: `given`.
:read_section_keys
    mov.w [:given], $xFFFF
    je.b %>done
%key
    lea rdx, [:section_keys]
    call @read_keyword
    lea rsi, [:given]
    add rsi, rax
    cmp.b [rsi], !not_given
    jne.b :repeated_key
    push rsi
    push rax
    call @skip_comma
    pop rax
    test eax, eax
    jnz.b %>align
    lea rdx, [:section_types]
    call @read_keyword
    jmp.b %>store
%align
    call @read_numeral
    call @check_size
    call @logarithm
    test eax, eax
    jz @bad_alignment
%store
    pop rsi
    mov [rsi], al
    call @next_argument
    jne %<key
%done
    ret

:repeated_key
    call @fail; .b "the key is given twice\0"
:section_differs
    call @fail; .b "the section had another type or alignment\0"
:dec_section
    call @fail; .b ".attr must be the only section\0"
:late_triple
    call @fail; .b ".triple comes once, before any section\0"
:other_arch
    call @fail; .b "the only arch here is x86_64\0"
