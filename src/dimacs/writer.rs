//! The DIMACS writer.

use std::io::{self, Write};

use super::names::spell;
use crate::cnf::{Cnf, Var};

/// Large enough that system calls do not show in a profile.
const BUFFER_BYTES: usize = 1 << 16;

/// Writes a `c 12 name` comment for each of `names`, the header, and one clause a line.
///
/// Any name is read back as it was given, provided that variable 1 has one and no two variables go
/// by the same text. `out` needs no buffer of its own, and is flushed.
///
/// # Errors
/// Those of `out`.
pub fn write(
    mut out: impl Write,
    cnf: &Cnf,
    names: impl IntoIterator<Item = (Var, impl AsRef<str>)>,
) -> io::Result<()> {
    let mut buffer = String::new();
    let mut digits = itoa::Buffer::new();
    for (var, name) in names {
        buffer.extend(["c ", digits.format(var.to_dimacs()), " "]);
        spell(name.as_ref(), &mut buffer);
        buffer.push('\n');
        if buffer.len() >= BUFFER_BYTES {
            out.write_all(buffer.as_bytes())?;
            buffer.clear();
        }
    }
    buffer += &format!("p cnf {} {}\n", cnf.var_count(), cnf.clause_count());
    out.write_all(buffer.as_bytes())?;
    write_clauses(&mut out, cnf)?;
    out.flush()
}

fn write_clauses(out: &mut dyn Write, cnf: &Cnf) -> io::Result<()> {
    // The slack takes one more literal and the end of its clause.
    let mut buffer = vec![0; BUFFER_BYTES + 32];
    let mut length = 0;
    for clause in cnf.clauses() {
        for lit in clause {
            buffer[length] = b'-';
            length += usize::from(!lit.is_positive());
            length += put_digits(lit.var().to_dimacs() as u32, &mut buffer[length..]);
            buffer[length] = b' ';
            length += 1;
            if length >= BUFFER_BYTES {
                out.write_all(&buffer[..std::mem::take(&mut length)])?;
            }
        }
        buffer[length..length + 2].copy_from_slice(b"0\n");
        length += 2;
        if length >= BUFFER_BYTES {
            out.write_all(&buffer[..std::mem::take(&mut length)])?;
        }
    }
    out.write_all(&buffer[..length])
}

/// Puts the digits of a positive `number` below 10^9 at the start of `out`, and gives their count.
///
/// All eight low digits are split in the lanes of one word and stored at once, which spares the
/// copy of varying length that a general formatter needs.
#[inline]
fn put_digits(number: u32, out: &mut [u8]) -> usize {
    const ZEROS: u64 = u64::from_le_bytes(*b"00000000");
    let (ninth, low) = (number / 100_000_000, u64::from(number % 100_000_000));
    let quads = (low / 10_000) | (low % 10_000) << 32;
    let hundreds = (quads * 10_486) >> 20 & 0x0000_007f_0000_007f;
    let pairs = hundreds | (quads - 100 * hundreds) << 16;
    let tens = (pairs * 103) >> 10 & 0x000f_000f_000f_000f;
    let digits = tens | (pairs - 10 * tens) << 8;
    if ninth > 0 {
        out[0] = b'0' + ninth as u8;
        out[1..9].copy_from_slice(&(digits | ZEROS).to_le_bytes());
        return 9;
    }
    let leading_zeros = digits.trailing_zeros() as usize / 8;
    out[..8].copy_from_slice(&((digits | ZEROS) >> (8 * leading_zeros)).to_le_bytes());
    8 - leading_zeros
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn digits_are_those_of_the_standard_formatter() {
        let round = (0..9).flat_map(|power| [10u32.pow(power), 10u32.pow(power + 1) - 1]);
        let every_lane = (1..10_000).flat_map(|quad| [quad, quad * 10_001]);
        for number in round.chain(every_lane) {
            let mut out = [0; 9];
            let length = put_digits(number, &mut out);
            assert_eq!(&out[..length], number.to_string().as_bytes());
        }
    }
}
