# A bare-metal program for the BBC micro:bit's nRF51. It prints a line over the UART, then resets the chip.
#
#   bas build uart.bas -o uart.hex --place vectors=0 --place code=0xC0
#   qemu-system-arm -M microbit -display none -serial stdio -no-reboot -device loader,file=uart.hex

.triple; arch "thumbv6m"; os "none"; abi "eabi"

.const ram_end $x20004000

# The UART's registers, in the two groups that short offsets reach.
.const uart $x40002000; start_tx $x008; tx_ready $x11C
.const uart_setup $x40002500; enable $x00; tx_pin $x0C; tx_data $x1C; baud_rate $x24
.const usb_pin $24; baud_115200 $x01D7E000

# Writing the request to this register of the core resets the chip.
.const aircr $xE000ED0C; reset_request $x05FA0004

.section "vectors"; type ro; align $4
    .b4 !ram_end                    # the first stack pointer
    .b4 %.+:reset+$1                # the low bit of a handler's address says that it is Thumb code
    .b4 %.+:fault+$1                # NMI
    .b4 %.+:fault+$1                # HardFault

.section "code"; type vs; align $4
:reset
    ldr r4, :setup                  # r4: the setup registers, from here on
    movs r0, !usb_pin
    str r0, [r4, !tx_pin]
    ldr r0, :baud
    str r0, [r4, !baud_rate]
    movs r0, $4
    str r0, [r4, !enable]
    ldr r1, :tasks
    movs r0, $1
    str r0, [r1, !start_tx]

    adr r0, :message
    bl :print

    ldr r0, :control
    ldr r1, :request
    str r1, [r0]
    dsb
:fault
    b :fault

# Sends the string at r0, which ends in a zero.
:print
    ldr r2, :ready
%next
    ldr.b r1, [r0]
    cmp r1, $0
    b|eq %>done
    str r1, [r4, !tx_data]
%wait
    ldr r1, [r2]
    cmp r1, $0
    b|eq %<wait
    movs r1, $0
    str r1, [r2]
    adds r0, $1
    b %<next
%done
    bx lr

    .align $4
:tasks   .b4 !uart
:ready   .b4 !uart+!tx_ready
:setup   .b4 !uart_setup
:baud    .b4 !baud_115200
:control .b4 !aircr
:request .b4 !reset_request
:message .b "Hello from a Cortex-M0!\r\n\0"
