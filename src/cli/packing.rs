//! Compresses a proof whose name asks for it.

use std::io::{self, Write};
use std::path::Path;
use std::sync::{Arc, Mutex};

use bzip2::write::BzEncoder;
use flate2::write::GzEncoder;
use lzma_rust2::{LzmaOptions, LzmaWriter, XzOptions, XzWriter};

use super::lock::lock;

/// The search waits for the compression, and higher levels take several times as long.
const LEVEL: u32 = 1;

type Out = Box<dyn Write + Send>;

trait Encoder: Write + Send {
    /// Writes the end of the archive.
    fn end(self: Box<Self>) -> io::Result<Out>;
}

macro_rules! encoders {
    ($($encoder:ident),*) => {$(
        impl Encoder for $encoder<Out> {
            fn end(self: Box<Self>) -> io::Result<Out> {
                self.finish()
            }
        }
    )*};
}

encoders!(GzEncoder, BzEncoder, XzWriter, LzmaWriter);

/// A handle on an archive that is being written. It is whole only after [`Packer::finish`].
#[derive(Clone)]
pub struct Packer(Arc<Mutex<Option<Box<dyn Encoder>>>>);

impl Packer {
    /// The packer that the extension of `path` calls for, if any.
    pub fn for_name(path: &Path, out: Out) -> io::Result<Option<Packer>> {
        let extension = path.extension().unwrap_or_default().to_ascii_lowercase();
        let encoder: Box<dyn Encoder> = match extension.to_str() {
            Some("gz") => Box::new(GzEncoder::new(out, flate2::Compression::new(LEVEL))),
            Some("bz2") => Box::new(BzEncoder::new(out, bzip2::Compression::new(LEVEL))),
            Some("xz") => Box::new(XzWriter::new(out, XzOptions::with_preset(LEVEL))?),
            Some("lzma") => {
                let out: Out = Box::new(io::BufWriter::new(out));
                Box::new(LzmaWriter::new_use_header(
                    out,
                    &LzmaOptions::with_preset(LEVEL),
                    None,
                )?)
            }
            _ => return Ok(None),
        };
        Ok(Some(Packer(Arc::new(Mutex::new(Some(encoder))))))
    }

    pub fn finish(self) -> io::Result<()> {
        let encoder = lock(&self.0).take();
        encoder.map_or(Ok(()), |encoder| encoder.end()?.flush())
    }
}

impl Write for Packer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        lock(&self.0)
            .as_mut()
            .map_or(Ok(0), |encoder| encoder.write(bytes))
    }

    /// Nobody can use a part of an archive, so all is left to `finish`.
    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}
