//! Reads an archive to the very end of its file, so that nothing after its first member is lost.
//!
//! Joined archives have several members, and tapes and some tools pad them with zero bytes.

use std::io::{self, BufRead, Read};

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::LzmaReader;

/// An xz or LZMA header can claim a dictionary of 4 GiB; `xz -9` uses 64 MiB.
pub(super) const XZ_MEMORY_KB: u32 = 1 << 20;

/// The decoder of one member.
pub(super) trait Member: Read + Sized {
    type Packed: BufRead;

    fn open(packed: Self::Packed) -> io::Result<Self>;

    /// What follows the member, once all of it has been read.
    fn rest(self) -> io::Result<Self::Packed>;
}

/// The content of all members in turn. It is not to be read again after an error.
pub(super) struct Members<M: Member> {
    current: Option<M>,
    /// Between two members.
    rest: Option<M::Packed>,
}

impl<M: Member> Members<M> {
    pub(super) fn new(packed: M::Packed) -> Members<M> {
        Members {
            current: None,
            rest: Some(packed),
        }
    }
}

impl<M: Member> Read for Members<M> {
    fn read(&mut self, out: &mut [u8]) -> io::Result<usize> {
        loop {
            if let Some(member) = &mut self.current {
                match member.read(out)? {
                    0 if !out.is_empty() => {}
                    count => return Ok(count),
                }
                self.rest = self.current.take().map(M::rest).transpose()?;
                self.rest.as_mut().map(skip_padding).transpose()?;
            }
            let Some(rest) = &mut self.rest else {
                return Err(io::Error::other("an earlier read has failed"));
            };
            if rest.fill_buf()?.is_empty() {
                return Ok(0);
            }
            self.current = self.rest.take().map(M::open).transpose()?;
        }
    }
}

/// Skips zero bytes, and says whether anything follows them.
fn skip_padding(packed: &mut impl BufRead) -> io::Result<bool> {
    loop {
        let bytes = match packed.fill_buf() {
            Err(error) if error.kind() == io::ErrorKind::Interrupted => continue,
            bytes => bytes?,
        };
        match bytes.iter().take_while(|&&byte| byte == 0).count() {
            0 => return Ok(!bytes.is_empty()),
            zeros => packed.consume(zeros),
        }
    }
}

impl<R: BufRead> Member for GzDecoder<R> {
    type Packed = R;

    fn open(packed: R) -> io::Result<Self> {
        Ok(GzDecoder::new(packed))
    }

    fn rest(self) -> io::Result<R> {
        Ok(self.into_inner())
    }
}

impl<R: BufRead> Member for BzDecoder<R> {
    type Packed = R;

    fn open(packed: R) -> io::Result<Self> {
        Ok(BzDecoder::new(packed))
    }

    fn rest(self) -> io::Result<R> {
        Ok(self.into_inner())
    }
}

/// The format before xz, which has one member only.
pub(super) type Lzma<R> = LzmaReader<R>;

impl<R: BufRead> Member for Lzma<R> {
    type Packed = R;

    fn open(packed: R) -> io::Result<Self> {
        let mut reader = LzmaReader::new_mem_limit(packed, XZ_MEMORY_KB, None)?;
        // There is no checksum, so the state at the end is all that can show damage.
        reader.set_relaxed_end_condition(false);
        Ok(reader)
    }

    fn rest(self) -> io::Result<R> {
        let (mut rest, buffered) = self.into_parts();
        match skip_padding(&mut &buffered[..])? || skip_padding(&mut rest)? {
            true => Err(io::Error::other("there is more after its end")),
            false => Ok(rest),
        }
    }
}
