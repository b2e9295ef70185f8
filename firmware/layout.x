/* RAM holds the stack, the statics, then the memory lent to the assembler. The stack is lowest so that an overflow
   leaves RAM and faults, where it would otherwise spoil a table. */
MEMORY
{
  FLASH : ORIGIN = 0x00000000, LENGTH = _flash_size
  STACK : ORIGIN = 0x20000000, LENGTH = _stack_size
  RAM   : ORIGIN = 0x20000000 + _stack_size, LENGTH = _ram_size - _stack_size
}

_stack_end = ORIGIN(STACK);
_stack_start = ORIGIN(STACK) + LENGTH(STACK);

/* As sections, these count in what `size` reports. */
SECTIONS
{
  .stack (NOLOAD) : { . += LENGTH(STACK); } > STACK
  .lent (NOLOAD) : ALIGN(4) { _lent_start = .; . = ORIGIN(RAM) + LENGTH(RAM); _lent_end = .; } > RAM
} INSERT AFTER .uninit;
