//! Lays out the memory of the image. The environment may override its sizes.

use std::path::Path;
use std::{env, fs, io};

/// The flash, the RAM and the stack's part of that, in bytes. A test works out the most stack that each image can use.
const FULL: (u32, u32, u32) = (256 << 10, 16 << 10, 5632);
const SMALL: (u32, u32, u32) = (32 << 10, 4 << 10, 1600);

fn size(name: &str, default: u32) -> u32 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number of bytes")))
}

fn main() -> io::Result<()> {
    let (flash, ram, stack) = if env::var_os("CARGO_FEATURE_SMALL").is_some() { SMALL } else { FULL };
    let (flash, ram, stack) = (size("BAS_FLASH", flash), size("BAS_RAM", ram), size("BAS_STACK", stack));
    if env::var("CARGO_CFG_TARGET_OS").is_ok_and(|os| os == "none") {
        let folder = env::var("OUT_DIR").map_err(io::Error::other)?;
        let sizes = format!("_flash_size = {flash};\n_ram_size = {ram};\n_stack_size = {stack};\n");
        fs::write(Path::new(&folder).join("memory.x"), sizes + include_str!("layout.x"))?;
        println!("cargo::rustc-link-search={folder}\ncargo::rustc-link-arg=-Tlink.x");
        if env::var_os("CARGO_FEATURE_LOG").is_some() {
            println!("cargo::rustc-link-arg=-Tdefmt.x");
        }
    }
    Ok(())
}
