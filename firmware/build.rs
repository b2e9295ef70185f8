//! Lays out the memory of the image, from the sizes in bytes that `build.sh` passes.

use std::path::Path;
use std::{env, fs, io};

fn size(name: &str, default: u32) -> u32 {
    println!("cargo::rerun-if-env-changed={name}");
    env::var(name).map_or(default, |text| text.parse().unwrap_or_else(|_| panic!("{name} must be a number of bytes")))
}

fn main() -> io::Result<()> {
    let (flash, ram, stack) = (size("BAS_FLASH", 256 << 10), size("BAS_RAM", 16 << 10), size("BAS_STACK", 4 << 10));
    println!("cargo::rustc-check-cfg=cfg(small)");
    if ram < 8 << 10 {
        println!("cargo::rustc-cfg=small");
    }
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
