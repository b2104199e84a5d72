//! A WebAssembly module, for `run-wasm.mjs`.

use core::fmt::{self, Write};
use core::panic::PanicInfo;

#[link(wasm_import_module = "host")]
unsafe extern "C" {
    safe fn put(character: u32);
}

struct Console;

impl Write for Console {
    fn write_str(&mut self, text: &str) -> fmt::Result {
        text.chars().for_each(|character| put(character.into()));
        Ok(())
    }
}

#[unsafe(no_mangle)]
extern "C" fn run() {
    _ = writeln!(Console, "{}", crate::run::run());
}

#[panic_handler]
fn panic(info: &PanicInfo) -> ! {
    _ = writeln!(Console, "{info}");
    core::arch::wasm32::unreachable()
}
