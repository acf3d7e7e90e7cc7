//! Options and the progress callback.

use std::ffi::{c_char, c_void};
use std::sync::Arc;

use super::arguments::{Out, text};
use super::guard::guard;
use super::handles::{change, mfy_options, register, release};
use super::mfy_status;
use crate::base::options::Options;
use crate::base::options::ProgressFn;

/// Hears how far a call has come, on the thread that made the call. `stage` is a short phrase such as "reading",
/// valid during the callback, and `fraction` runs from 0 to 1 within each stage.
/// Return 0 to go on, or anything else to cancel. It must not throw or jump out.
pub type mfy_progress_callback =
    Option<unsafe extern "C" fn(context: *mut c_void, stage: *const c_char, fraction: f64) -> i32>;

/// Makes options, all at their defaults. Free them with `mfy_options_free`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_options_new(options: *mut *mut mfy_options) -> mfy_status {
    guard(|| {
        // SAFETY: the header asks for a writable `options`.
        unsafe { Out::required(options) }?.set(register(Options::new()));
        Ok(())
    })
}

/// Sets one option; `meshferry formats` lists them. An unknown key or value is an error that lists the valid
/// ones. Neither string is kept.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_options_set(
    options: *mut mfy_options,
    key: *const c_char,
    value: *const c_char,
) -> mfy_status {
    guard(|| {
        change(options, |options| {
            // SAFETY: the header asks for two strings.
            let (key, value) = unsafe { (text(key, "the key")?, text(value, "the value")?) };
            options.set(&key, &value).map(drop)
        })
    })
}

/// Sets the progress callback, or removes it if NULL. `context` is passed to it as it is, and must stay valid
/// while these options, or a series that was started with them, are in use.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn mfy_options_set_progress(
    options: *mut mfy_options,
    callback: mfy_progress_callback,
    context: *mut c_void,
) -> mfy_status {
    let context = context.expose_provenance();
    let wrap = |callback: unsafe extern "C" fn(*mut c_void, *const c_char, f64) -> i32| -> Arc<ProgressFn> {
        // SAFETY: the header asks for a function of this type, and a context that suits it.
        Arc::new(move |stage, fraction| unsafe {
            callback(std::ptr::with_exposed_provenance_mut(context), stage.as_ptr(), fraction) == 0
        })
    };
    guard(|| {
        change(options, |options| {
            options.progress = callback.map(wrap);
            Ok(())
        })
    })
}

/// Frees options. NULL is fine.
#[unsafe(no_mangle)]
pub extern "C" fn mfy_options_free(options: *mut mfy_options) -> mfy_status {
    guard(|| release(options))
}
