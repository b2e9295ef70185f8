//! The BBC micro:bit v1: an nRF51822 whose UART reaches the USB port. A port to another board replaces this file.

use bas_firmware::TICK;
use cortex_m::peripheral::NVIC;
use nrf51_pac::{Interrupt, Peripherals, interrupt};

use super::cortex_m0::INBOX;

const TX_PIN: usize = 24;
const RX_PIN: usize = 25;

/// The timer counts 16 MHz divided by 2 to this power.
const PRESCALER: u32 = 9;

fn chip() -> Peripherals {
    // SAFETY: no register is read, changed and written back, so the handlers and the main code cannot undo each other.
    unsafe { Peripherals::steal() }
}

/// Starts the serial port and the ticks.
pub fn start() {
    let Peripherals { CLOCK: clock, GPIO: gpio, UART0: uart, TIMER0: timer, .. } = chip();
    // SAFETY: the values are those of the reference manual, and the handlers below need nothing else set up.
    unsafe {
        // The RC oscillator is too rough for a serial line.
        clock.tasks_hfclkstart.write(|w| w.bits(1));
        gpio.outset.write(|w| w.bits(1 << TX_PIN));
        gpio.pin_cnf[TX_PIN].write(|w| w.dir().output());
        gpio.pin_cnf[RX_PIN].write(|w| w.input().connect().pull().pullup());
        uart.pseltxd.write(|w| w.bits(TX_PIN as u32));
        uart.pselrxd.write(|w| w.bits(RX_PIN as u32));
        uart.enable.write(|w| w.enable().enabled());
        uart.baudrate.write(|w| w.baudrate().baud115200());
        uart.tasks_starttx.write(|w| w.bits(1));
        uart.tasks_startrx.write(|w| w.bits(1));
        listen();

        timer.prescaler.write(|w| w.bits(PRESCALER));
        timer.cc[0].write(|w| w.bits((16_000_000 >> PRESCALER) * TICK / 1000));
        timer.shorts.write(|w| w.compare0_clear().enabled());
        timer.intenset.write(|w| w.compare0().set());
        timer.tasks_start.write(|w| w.bits(1));

        NVIC::unmask(Interrupt::UART0);
        NVIC::unmask(Interrupt::TIMER0);
    }
}

/// Lets bytes into the inbox again, now that it has room.
pub fn listen() {
    chip().UART0.intenset.write(|w| w.rxdrdy().set());
}

/// Sends a byte, and waits until it has left.
pub fn send(byte: u8) {
    let uart = chip().UART0;
    uart.events_txdrdy.reset();
    // SAFETY: any byte may be sent.
    uart.txd.write(|w| unsafe { w.bits(byte.into()) });
    while uart.events_txdrdy.read().bits() == 0 {}
}

#[interrupt]
fn UART0() {
    let uart = chip().UART0;
    let errors = uart.errorsrc.read().bits();
    if errors != 0 {
        // SAFETY: writing its own bits back clears the register.
        uart.errorsrc.write(|w| unsafe { w.bits(errors) });
        INBOX.note_loss();
    }
    while uart.events_rxdrdy.read().bits() != 0 {
        if !INBOX.has_room() {
            return uart.intenclr.write(|w| w.rxdrdy().clear());
        }
        uart.events_rxdrdy.reset();
        INBOX.deliver(uart.rxd.read().bits() as u8);
    }
}

#[interrupt]
fn TIMER0() {
    chip().TIMER0.events_compare[0].reset();
    INBOX.note_tick();
}
