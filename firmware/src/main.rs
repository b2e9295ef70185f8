//! The image for the BBC micro:bit v1. `build.sh` builds it.

#![cfg_attr(target_os = "none", no_std, no_main)]

#[cfg(target_os = "none")]
mod board {
    mod builtins;
    mod cortex_m0;
    mod microbit;

    use microbit as chosen;
}

#[cfg(not(target_os = "none"))]
fn main() -> Result<(), &'static str> {
    Err("this program is for a microcontroller; build it with firmware/build.sh")
}
