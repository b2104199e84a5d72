//! Another Rust static library, which the `std` build must link beside.

#[unsafe(no_mangle)]
pub extern "C" fn neighbour(number: usize) -> usize {
    number.to_string().len()
}
