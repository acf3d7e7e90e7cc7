//! The one guard around every export, and this thread's last error and warnings.

use std::cell::{Cell, RefCell};
use std::ffi::c_int;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;
use std::thread;

use super::constants::MFY_OK;
use super::mfy_status;
use crate::base::error::{Error, Result, error};
use crate::base::parallel::WORKER_NAME;
use crate::mesh::Name;

thread_local! {
    pub static LAST_ERROR: RefCell<Option<Name>> = const { RefCell::new(None) };
    pub static LAST_WARNINGS: RefCell<Vec<Name>> = const { RefCell::new(Vec::new()) };
    /// More than 1 in a call that a progress callback makes.
    static DEPTH: Cell<usize> = const { Cell::new(0) };
}

/// Room for any platform's `fenv_t`.
#[repr(C, align(16))]
struct FloatEnvironment([u64; 16]);

unsafe extern "C" {
    fn feholdexcept(saved: *mut FloatEnvironment) -> c_int;
    fn fesetenv(environment: *const FloatEnvironment) -> c_int;
    #[cfg(not(target_os = "linux"))]
    fn fesetround(mode: c_int) -> c_int;
}

impl FloatEnvironment {
    /// Saves the caller's traps, flags and rounding, and sets the defaults that Rust assumes.
    fn enter() -> Self {
        let mut saved = Self([0; 16]);
        // SAFETY: `saved` is larger than `fenv_t` and as aligned. On Linux, address -1 is `FE_DFL_ENV`, which
        // also turns off flushing to zero; elsewhere 0 is `FE_TONEAREST`.
        unsafe {
            feholdexcept(&mut saved);
            #[cfg(target_os = "linux")]
            fesetenv(std::ptr::without_provenance(usize::MAX));
            #[cfg(not(target_os = "linux"))]
            fesetround(0);
        }
        saved
    }

    fn restore(&self) {
        // SAFETY: `feholdexcept` filled it.
        unsafe { fesetenv(self) };
    }
}

/// Panics of ours become errors and print nothing. A Rust host that shares the hook keeps its own messages.
fn silence_our_panics() {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let host_hook = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            if DEPTH.get() == 0 && thread::current().name() != Some(WORKER_NAME) {
                host_hook(info);
            }
        }));
    });
}

/// Never inlined, so that no arithmetic can move outside the changed environment.
#[inline(never)]
fn catch(body: impl FnOnce() -> Result<()>) -> Result<()> {
    panic::catch_unwind(AssertUnwindSafe(body)).unwrap_or_else(|cause| {
        let text =
            cause.downcast_ref::<String>().map(String::as_str).or(cause.downcast_ref::<&str>().copied());
        Err(error!(Internal, "a bug in meshferry: {}", text.unwrap_or("a panic")))
    })
}

pub fn guard(body: impl FnOnce() -> Result<()>) -> mfy_status {
    silence_our_panics();
    let environment = FloatEnvironment::enter();
    DEPTH.set(DEPTH.get() + 1);
    let status = catch(body).map_or_else(|error| record(&error), |()| MFY_OK);
    DEPTH.set(DEPTH.get() - 1);
    environment.restore();
    status
}

fn record(error: &Error) -> mfy_status {
    // Thread-local storage is gone in a call from an exit handler. The status still tells.
    let _ = LAST_ERROR.try_with(|last| last.replace(Some(Name::new(&error.to_string()))));
    error.kind() as mfy_status
}

pub fn set_warnings(warnings: &[String]) {
    let _ =
        LAST_WARNINGS.try_with(|last| last.replace(warnings.iter().map(|text| Name::new(text)).collect()));
}

/// The call that made the callback holds the mesh or the tree, so changing it would wait for ever.
pub fn refuse_in_callback() -> Result<()> {
    if DEPTH.get() > 1 {
        Err(error!(Argument, "a progress callback cannot change a mesh, a tree, a zone or a table"))
    } else {
        Ok(())
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_panic_becomes_a_status_and_a_message() {
        assert_eq!(guard(|| panic!("index {}", 7)), crate::ffi::constants::MFY_ERROR_INTERNAL);
        LAST_ERROR
            .with_borrow(|last| assert_eq!(last.as_ref().unwrap().as_str(), "a bug in meshferry: index 7"));
        assert_eq!(DEPTH.get(), 0);
    }
}
