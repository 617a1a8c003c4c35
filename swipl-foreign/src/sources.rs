//! Finds the Prolog half of negsimp, for a program that loads the foreign library first.

use std::ffi::{CStr, OsStr, OsString};
use std::os::unix::ffi::{OsStrExt, OsStringExt};
use std::path::{Path, PathBuf};
use std::{env, fs, io, process};

use once_cell::sync::OnceCell;

/// The name and text of each file under `prolog/`.
const EMBEDDED: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/sources.rs"));

/// The temporary folder, and the process that made it.
static UNPACKED: OnceCell<(PathBuf, u32)> = OnceCell::new();

/// The file that this code was loaded from, with links followed.
pub fn shared_object() -> io::Result<PathBuf> {
    // SAFETY: `Dl_info` holds only pointers, for which zero is valid. On success `dladdr` sets the name
    // to a C string that lives as long as this library.
    let name = unsafe {
        let mut info: libc::Dl_info = std::mem::zeroed();
        let found = libc::dladdr((&raw const UNPACKED).cast(), &mut info) != 0 && !info.dli_fname.is_null();
        found.then(|| CStr::from_ptr(info.dli_fname))
    };
    fs::canonicalize(OsStr::from_bytes(name.ok_or(io::ErrorKind::NotFound)?.to_bytes()))
}

/// The `prolog` folder of the checkout or pack whose `lib/<arch>` holds the library, or else an unpacked copy.
pub fn library_folder(shared_object: &Path) -> io::Result<PathBuf> {
    let lib = shared_object.ancestors().nth(2).filter(|lib| lib.ends_with("lib"));
    match lib.map(|lib| lib.with_file_name("prolog")).filter(|own| own.join("negsimp/loading.pl").is_file()) {
        Some(own) => Ok(own),
        None => unpack(),
    }
}

/// Parts of the library are autoloaded, so the files stay until the process ends.
fn unpack() -> io::Result<PathBuf> {
    let (folder, _) = UNPACKED.get_or_try_init(|| {
        let folder = private_folder()?;
        // SAFETY: the C library runs the handler at exit, or before it unloads this library.
        unsafe { libc::atexit(remove_unpacked) };
        Ok::<_, io::Error>((folder, process::id()))
    })?;
    for (name, text) in EMBEDDED {
        let file = folder.join(name);
        fs::create_dir_all(file.parent().unwrap_or(folder))?;
        fs::write(file, text)?;
    }
    Ok(folder.clone())
}

/// A new folder that no other user can write code into.
fn private_folder() -> io::Result<PathBuf> {
    let mut name = std::path::absolute(env::temp_dir())?.join("negsimp-XXXXXX\0").into_os_string().into_vec();
    // SAFETY: the template is writable and ends in NUL.
    if unsafe { libc::mkdtemp(name.as_mut_ptr().cast()) }.is_null() {
        return Err(io::Error::last_os_error());
    }
    name.pop();
    Ok(OsString::from_vec(name).into())
}

extern "C" fn remove_unpacked() {
    // A forked child leaves the files to its parent.
    if let Some((folder, _)) = UNPACKED.get().filter(|(_, owner)| *owner == process::id()) {
        let _ = fs::remove_dir_all(folder);
    }
}
