//! What `std` would supply for panics, though no input is known to cause one.

#[panic_handler]
fn panic(_: &core::panic::PanicInfo) -> ! {
    cfg_select! {
        any(unix, windows) => {
            unsafe extern "C" {
                safe fn abort() -> !;
            }
            abort()
        }
        _ => {
            loop {
                core::hint::spin_loop();
            }
        }
    }
}

/// The precompiled `core` names this in its unwinding tables. Nothing unwinds, so it is never called.
#[unsafe(no_mangle)]
extern "C" fn rust_eh_personality() {}
