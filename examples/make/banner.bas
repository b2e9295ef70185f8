# Makes the bytes of a file available to other modules.
.triple; arch "x86_64"; os "linux"
.export :banner; :banner_end

.section "text"; type ro
:banner
    .incbin "banner.txt"
:banner_end
