/* Moves code that most runs never reach away from the rest. Linux maps 64 KB around each page that runs, so mixed in,
   nearly all of it would become resident. A pattern that matches too much or nothing only costs memory. */
SECTIONS {
  .text.seldom : {
    /* The linker and the other dialects, each in one piece. */
    *(.text.*bas_core*link* .text.*3bas4link* .text.*3bas7runtime* .text.*commands5build* .text.*formats6Format*)
    *(.text.*retronym*)
    *(.text.*gold*)
    *(.text.*bbae*)
    *(.text.*whitespace*)
    /* Messages, help and backtraces. */
    *(.text.*messages* .text.*annotate_snippets* .text.*anst[ry]* .text.*finder* .text.*strsim* .text.*unicode*)
    *(.text.*clap_builder*error* .text.*clap_builder*help* .text.*clap_complete* .text.*clap_mangen* .text.*roff*)
    *(.text.*gimli* .text.*addr2line* .text.*demangle* .text.*miniz* .text.*backtrace_rs* .text.*panic*)
    /* Other commands and formats. */
    *(.text.*dump* .text.*serde_json* .text.*device* .text.*remote* .text.*serialport* .text.*bas_firmware*)
    *(.text.*commands3run* .text.*process* .text.*extras* .text.*formats3elf* .text.*object5write* .text.*btree*)
    *(.text.*slice4sort* .text.*flt2dec* .text.*dec2flt*)
    /* The C library's formatted output, character sets, networking, and routines for other processors. */
    *libc.a:*printf*(.text) *libc.a:*conv*(.text) *libc.a:strto[dfl]*_l.o(.text) *libc.a:w[cfg]*(.text)
    *libc.a:res*(.text) *libc.a:ns*(.text) *libc.a:*addr*(.text) *libc.a:*locale*(.text)
    *libc.a:*-ss[es]*(.text*) *libc.a:*rtm.o(.text*)
  }
} INSERT AFTER .text;
