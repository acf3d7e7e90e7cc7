//! Handles are tokens in a table. They are never dereferenced and never reused.

use std::any::Any;
use std::collections::BTreeMap;
use std::ptr;
use std::sync::Arc;
use std::sync::atomic::{AtomicUsize, Ordering};

use parking_lot::RwLock;

use crate::base::error::{Result, error};
use crate::cgns::{Tree, Zone};
use crate::{Builder, Mesh, Options, Report, Series, Table};

/// A mesh. Threads may query one at once.
pub struct mfy_mesh {}

/// Settings for reading, writing and building.
pub struct mfy_options {}

/// A mesh under construction.
pub struct mfy_builder {}

/// A CGNS file as a tree of nodes. Threads may read one at once.
pub struct mfy_tree {}

/// One zone of a CGNS file, in its own index space.
pub struct mfy_zone {}

/// A time series that is being written.
pub struct mfy_series {}

/// What a check found.
pub struct mfy_report {}

/// Named columns of numbers, such as the curves of a device simulation.
pub struct mfy_table {}

pub trait Handle {
    type Object: Send + Sync + 'static;
    const NOUN: &'static str;
}

macro_rules! handles {
    ($($handle:ty: $object:ty, $noun:literal;)+) => {$(
        impl Handle for $handle {
            type Object = $object;
            const NOUN: &'static str = $noun;
        }
    )+};
}

handles! {
    mfy_mesh: Mesh, "mesh";
    mfy_options: Options, "options";
    mfy_builder: Builder, "builder";
    mfy_tree: Tree, "tree";
    mfy_zone: Zone, "zone";
    mfy_series: Series, "series";
    mfy_report: Report, "report";
    mfy_table: Table, "table";
}

static TABLE: RwLock<BTreeMap<usize, Arc<dyn Any + Send + Sync>>> = RwLock::new(BTreeMap::new());
/// Far from small integers and from real addresses, so that garbage is unlikely to be a handle.
static NEXT_TOKEN: AtomicUsize = AtomicUsize::new(0x6d66 << (usize::BITS - 16));

pub fn register<H: Handle>(object: H::Object) -> *mut H {
    let token = NEXT_TOKEN.fetch_add(8, Ordering::Relaxed);
    TABLE.write().insert(token, Arc::new(RwLock::new(object)));
    ptr::without_provenance_mut(token)
}

fn find<H: Handle>(handle: *const H) -> Result<Arc<RwLock<H::Object>>> {
    let entry = TABLE.read().get(&handle.addr()).cloned();
    let fault = match entry.map(Arc::downcast) {
        Some(Ok(object)) => return Ok(object),
        Some(Err(_)) => "is a handle of another type",
        None if handle.is_null() => "is NULL",
        None => "was freed, or never was a handle",
    };
    Err(error!(Handle, "the {} handle {fault}", H::NOUN))
}

/// The object outlives the call even if another thread frees the handle meanwhile.
pub fn inspect<H: Handle, T>(handle: *const H, work: impl FnOnce(&H::Object) -> Result<T>) -> Result<T> {
    // Recursive, since a progress callback may query the mesh that is being written.
    work(&find(handle)?.read_recursive())
}

pub fn change<H: Handle, T>(handle: *mut H, work: impl FnOnce(&mut H::Object) -> Result<T>) -> Result<T> {
    work(&mut find(handle)?.write())
}

pub fn release<H: Handle>(handle: *mut H) -> Result<()> {
    if !handle.is_null() {
        // Held until the table is unlocked, since freeing a large mesh takes time.
        let _object = find(handle)?;
        TABLE.write().remove(&handle.addr());
    }
    Ok(())
}

/// A copy of the options, or the defaults for NULL.
pub fn options_or_defaults(options: *const mfy_options) -> Result<Options> {
    if options.is_null() { Ok(Options::new()) } else { inspect(options, |options| Ok(options.clone())) }
}
