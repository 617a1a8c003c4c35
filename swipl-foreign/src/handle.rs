//! Types, residuals and definitions as Prolog blobs.
//!
//! A blob holds only a key into a table. One that comes back from a saved state or a file finds no
//! entry and raises an error, where a pointer would crash.

use std::ffi::c_int;
use std::hash::{BuildHasher, RandomState};
use std::sync::Arc;

use once_cell::sync::Lazy;
use parking_lot::Mutex;
use rustc_hash::FxHashMap;

use crate::abi::Owned;
use crate::prolog::{Outcome, Ref, Stop, Truth, pl, require};
use crate::sys::*;

pub enum Handle {
    Type(Owned<negsimp_type>),
    Residual(Owned<negsimp_residual>),
    Definition(Owned<negsimp_definition>),
}

struct Table {
    handles: FxHashMap<u64, Arc<Handle>>,
    /// Starts at random, so that another process's keys are not in use here.
    next_key: u64,
}

static TABLE: Lazy<Mutex<Table>> =
    Lazy::new(|| Mutex::new(Table { handles: FxHashMap::default(), next_key: RandomState::new().hash_one(0) }));

/// The address of the blob type, which SWI-Prolog writes to and keeps for good.
static BLOB_TYPE: Lazy<usize> = Lazy::new(|| {
    let blob = PL_blob_t {
        magic: PL_BLOB_MAGIC as _,
        flags: PL_BLOB_UNIQUE as _,
        // A saved state is read before this library is loaded, and SWI-Prolog crashes on a blob type
        // that it does not know. Under this name a saved handle comes back as a plain atom.
        name: c"text".as_ptr() as _,
        release: Some(release),
        ..Default::default()
    };
    Box::into_raw(Box::new(blob)) as usize
});

fn key_of(atom: atom_t) -> Option<u64> {
    let (mut length, mut kind) = (0, std::ptr::null_mut());
    let data = pl!(PL_blob_data(atom, &mut length, &mut kind));
    // SAFETY: the blob has as many bytes as are read.
    (kind as usize == *BLOB_TYPE && length == size_of::<u64>()).then(|| unsafe { data.cast::<u64>().read_unaligned() })
}

/// Runs on the garbage collector's thread.
extern "C" fn release(atom: atom_t) -> c_int {
    let handle = key_of(atom).and_then(|key| TABLE.lock().handles.remove(&key));
    drop(handle);
    1
}

impl Handle {
    pub fn unify(self, with: Ref) -> Outcome {
        let mut key = {
            let mut table = TABLE.lock();
            let key = table.next_key;
            table.next_key = key.wrapping_add(1);
            table.handles.insert(key, Arc::new(self));
            key
        };
        require(pl!(PL_unify_blob(with.0, (&raw mut key).cast(), size_of::<u64>(), *BLOB_TYPE as *mut PL_blob_t)))
    }

    pub fn get(term: Ref) -> Outcome<Arc<Handle>> {
        let mut atom = 0;
        let key = pl!(PL_get_atom(term.0, &mut atom)).holds().then(|| key_of(atom)).flatten();
        key.and_then(|key| TABLE.lock().handles.get(&key).cloned()).ok_or_else(|| {
            pl!(PL_existence_error(c"negsimp_handle".as_ptr(), term.0));
            Stop
        })
    }

    // The wrong kind gives NULL, which the library reports as an error.

    pub fn as_type(&self) -> *mut negsimp_type {
        if let Handle::Type(it) = self { it.0 } else { std::ptr::null_mut() }
    }

    pub fn as_residual(&self) -> *mut negsimp_residual {
        if let Handle::Residual(it) = self { it.0 } else { std::ptr::null_mut() }
    }

    pub fn as_definition(&self) -> *mut negsimp_definition {
        if let Handle::Definition(it) = self { it.0 } else { std::ptr::null_mut() }
    }
}
