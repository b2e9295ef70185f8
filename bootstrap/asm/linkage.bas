# The directives that share names with other objects.

.triple; arch "x86_64"; os "linux"

.import; :at_directive_end, :need_argument, :next_in_list, :next_argument, :skip_comma              # directives.bas
.import; :read_string, :read_name                                                                   # directives.bas
.import; :next_item, :next_token, !comma, !dot, !semicolon, !tilde, !label, !constant, !string      # lexer.bas
.import; :put_two_bytes, :put_optional_name, :put_name                                              # object.bas
.import; :is_dec                                                                                    # sections.bas
.import; :claim, :duplicate, !scope_labels, !scope_external_labels, !scope_exported_labels          # symbols.bas
.import; !scope_modules, !s_base, !s_kind, !kind_export, !s_linkage, !s_line, !s_number             # symbols.bas
.import; :line, :fail                                                                               # lib/fault.bas
.import; !tag_import, !linkage_label, !linkage_constant, !base_import                               # lib/format.bas
.import; :intern, :name_of                                                                          # lib/names.bas
.export :imports, :read_extern, :read_import, :read_export, :dec_import

.section "state"; type wr
:imports    .skip $4            # how many there are
:linkage    .skip $1            # of the symbol at hand
:symbol     .skip $8            # its entry
:outer_name .skip $8            # the entry whose name other objects see
:module     .skip $8            # strings, or 0
:wanted_abi .skip $8

.section "code"
# extern = ".extern" (string ";")? module (";" module)*
# module = string ","? import ("," import)*, where import = symbol ("~" ","? string)?
:read_extern
    and.q [:wanted_abi], $0
    call @need_argument
    call @read_string
    cmp bl, ^semicolon
    jne.b %>module
    mov [:wanted_abi], rax
%argument
    call @next_argument
    je.b %>done
    call @read_string
%module
    mov [:module], rax
    call @name_of
    mov edx, ^scope_modules
    call @intern
    jnc @duplicate
    cmp bl, ^comma
    jne.b %>symbol
%comma
    call @next_item
    cmp bl, ^dot
    je.b %>done
%symbol
    mov edx, ^scope_external_labels
    call :read_symbol
    cmp bl, ^tilde
    jne.b %>import
    call @next_token
    call @skip_comma
    call @read_string
    mov [:outer_name], rax
%import
    call :import
    cmp bl, ^comma
    je %<comma
    jmp %<argument
%done
    ret

# import = ".import" (string | ";") aliased (("," | ";") aliased)*
:read_import
    and.q [:wanted_abi], $0
    and.q [:module], $0
    cmp bl, ^semicolon
    je.b %>first
    cmp bl, ^string
    jne :import_abi
%first
    call @need_argument
    cmp bl, ^string
    jne.b %>symbol
    call @read_string
    mov [:wanted_abi], rax
    call @next_in_list
    je.b %>done
%symbol
    mov edx, ^scope_external_labels
    lea rbp, [:import]
    jmp.b :read_aliased
%done
    ret

# export = ".export" aliased (("," | ";") aliased)*
:read_export
    call @need_argument
    mov edx, ^scope_labels
    lea rbp, [:export]
# aliased = symbol (","? string)?. Reads them to the end of the directive.
# In: edx = as for `read_symbol`; rbp = the routine to call for each.
:read_aliased
    push rdx
%symbol
    mov edx, [rsp]
    call :read_symbol
    push.q [@line]
    push rbx                    # the token after the symbol
    call @skip_comma
    pop rcx
    cmp bl, ^string
    jne.b %>link
    call @read_string
    mov [:outer_name], rax
    xor ecx, ecx
%link
    pop rax
    mov [@line], eax
    push rcx
    call rbp
    pop rcx
    cmp cl, ^comma
    je.b %>separated
    call @next_in_list
    jmp.b %>next
%separated                      # the comma led to no alias
    call @at_directive_end
%next
    jne %<symbol
    pop rdx
    ret

# symbol = ":" name | "!" name. In: edx = the scope of labels, which that of constants follows.
# Out: `linkage`, `symbol` and `outer_name`.
:read_symbol
    mov al, ^linkage_label
    cmp bl, ^label
    je.b %>read
    mov al, ^linkage_constant
    inc edx
    cmp bl, ^constant
    jne :expected_symbol
%read
    mov [:linkage], al
    call @read_name
    mov [:symbol], rax
    mov [:outer_name], rax
    ret

# Defines `symbol` as an import, and writes its record.
:import
    cmp.b [@is_dec], $0
    jne :dec_import
    mov rax, [:symbol]
    call @claim
    mov.b [rax, ^s_kind], ^base_import
    mov ecx, [:imports]
    mov [rax, ^s_number], ecx
    inc.d [:imports]
    mov al, ^tag_import
    mov ah, [:linkage]
    call @put_two_bytes
    mov rax, [:outer_name]
    call @put_name
    mov rax, [:module]
    call @put_optional_name
    mov rax, [:wanted_abi]
    jmp @put_optional_name

# Notes that `symbol`, which may be defined later, is an export.
:export
    mov rax, [:outer_name]
    call @name_of
    movzx.b edx, [:linkage]
    add dl, ^scope_exported_labels      # or `scope_exported_constants`
    call @intern
    jnc @duplicate
    mov.b [rax, ^s_kind], ^kind_export
    mov cl, [:linkage]
    mov [rax, ^s_linkage], cl
    mov ecx, [@line]
    mov [rax, ^s_line], ecx
    mov rcx, [:symbol]
    mov [rax, ^s_base], rcx
    ret

:expected_symbol
    call @fail; .b "expected :label or !constant\0"
:import_abi
    call @fail; .b "expected an ABI or ;\0"
:dec_import
    call @fail; .b "a DEC cannot import\0"
