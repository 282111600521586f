//! How a command ends, and its exit status.

use super::console;

/// How a command that had good input ended.
#[derive(Clone, Copy)]
pub enum Ending {
    Done,
    NoPlan,
}

impl Ending {
    pub fn done_if(succeeded: bool) -> Self {
        if succeeded { Self::Done } else { Self::NoPlan }
    }
}

/// Prints the error, if there is one. Output that could not be printed is an error too.
pub fn exit_status(ending: crate::Result<Ending>) -> u8 {
    match ending.and_then(|ending| console::all_printed().map(|()| ending)) {
        Ok(Ending::Done) => 0,
        Ok(Ending::NoPlan) => 1,
        Err(error) => {
            console::note(error);
            2
        }
    }
}
