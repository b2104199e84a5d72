//! Firmware that prints through a debugger, or QEMU.

#[cortex_m_rt::entry]
fn main() -> ! {
    semihosting::println!("{}", crate::run::run());
    semihosting::process::exit(0)
}
