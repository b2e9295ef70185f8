# The zero page, as the compiler lays it out. This is put before each of the other files.
.const left $x03; right $x07; result $x0B      # four bytes each
.const source $x0F; target $x11; callee $x13   # pointers
.const first $x03; end $x90                    # all that Gold uses

