//! A file that a command writes besides its answer: a proof or a drawing.

use std::io::{self, Write};
use std::path::Path;

use crate::cli::destination::Destination;
use crate::cli::failure::{Failure, Result};
use crate::cli::packing::Packer;

pub struct SideFile<'a> {
    path: &'a Path,
    destination: Destination,
    packer: Option<Packer>,
}

impl<'a> SideFile<'a> {
    pub fn open(path: &'a Path) -> Result<SideFile<'a>> {
        let opened = Destination::open(path);
        let destination = opened.map_err(|error| Failure::cannot_write(path, &error))?;
        Ok(SideFile {
            path,
            destination,
            packer: None,
        })
    }

    /// The same for a file that is compressed if it is named like an archive.
    pub fn open_packed(path: &'a Path) -> Result<SideFile<'a>> {
        let mut file = SideFile::open(path)?;
        let packer = Packer::for_name(path, file.writer()?);
        file.packer = packer.map_err(|error| file.failure(&error))?;
        Ok(file)
    }

    pub fn writer(&self) -> Result<Box<dyn Write + Send>> {
        match &self.packer {
            Some(packer) => Ok(Box::new(packer.clone())),
            None => (self.destination.writer()).map_err(|error| self.failure(&error)),
        }
    }

    /// Puts the file in place, if `written` says that all of it was written.
    pub fn commit(self, written: io::Result<()>) -> Result<()> {
        let packed = written.and_then(|()| self.packer.map_or(Ok(()), Packer::finish));
        let committed = packed.and_then(|()| self.destination.commit());
        committed.map_err(|error| Failure::cannot_write(self.path, &error))
    }

    pub fn failure(&self, error: &io::Error) -> Failure {
        Failure::cannot_write(self.path, error)
    }
}
