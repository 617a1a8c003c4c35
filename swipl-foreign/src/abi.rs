//! Calls and ownership on the host's side of `negsimp.h`.

use once_cell::sync::Lazy;

use crate::sys::*;

/// Calls a function of negsimp, and gives its status.
macro_rules! status {
    ($function:ident($($argument:expr),*)) => {{
        // SAFETY: each pointer is owned by a live `Owned`, borrowed from one, or a local output.
        unsafe { $crate::sys::$function($($argument),*) }
    }};
}

pub(crate) use status;

pub trait Object {
    fn free(pointer: *mut Self);
}

macro_rules! objects {
    ($($object:ty => $free:ident),*) => {$(
        impl Object for $object {
            #[inline]
            fn free(pointer: *mut Self) {
                status!($free(pointer))
            }
        }
    )*};
}

objects!(
    negsimp_context => negsimp_context_free,
    negsimp_builder => negsimp_builder_free,
    negsimp_term => negsimp_term_free,
    negsimp_type => negsimp_type_free,
    negsimp_definition => negsimp_definition_free,
    negsimp_goal => negsimp_goal_free,
    negsimp_answer => negsimp_answer_free,
    negsimp_residual => negsimp_residual_free
);

/// An object that the library has handed over.
pub struct Owned<T: Object>(pub *mut T);

impl<T: Object> Drop for Owned<T> {
    fn drop(&mut self) {
        T::free(self.0);
    }
}

// SAFETY: the header lets every object move between threads.
unsafe impl<T: Object> Send for Owned<T> {}
// SAFETY: only contexts, types, residuals and finished definitions are shared, as the header allows.
unsafe impl<T: Object> Sync for Owned<T> {}

/// The one context of the process. Predicates are not in it: Prolog supplies them to each goal.
pub fn context() -> *mut negsimp_context {
    static CONTEXT: Lazy<Owned<negsimp_context>> = Lazy::new(|| {
        let mut context = std::ptr::null_mut();
        status!(negsimp_context_new(&mut context));
        Owned(context)
    });
    CONTEXT.0
}
