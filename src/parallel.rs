//! Short-lived worker threads. All are joined before a call returns, so `fork` stays safe.

use std::ops::Range;
use std::{env, panic, thread};

use parking_lot::Mutex;

use crate::error::Result;

pub const WORKER_NAME: &str = "meshferry";
pub const MOST_THREADS: usize = 256;
const MOST_BY_DEFAULT: usize = 8;
const MPI_VARIABLES: [&str; 5] =
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMI_RANK", "PMIX_RANK", "MV2_COMM_WORLD_SIZE"];

/// Items in one piece of work. It is fixed, so that no result depends on the number of threads.
const BLOCK: usize = 1 << 14;
const BLOCKS_PER_THREAD: usize = 8;

#[derive(Clone, Copy, Debug)]
pub struct Threads(usize);

impl Threads {
    /// The option's value, else `MESHFERRY_THREADS`, else one under MPI, else the cores this thread may use.
    pub fn new(requested: Option<usize>) -> Self {
        let count = requested
            .or_else(|| env::var("MESHFERRY_THREADS").ok()?.trim().parse().ok())
            .or_else(|| MPI_VARIABLES.iter().any(|name| env::var_os(name).is_some()).then_some(1))
            .unwrap_or_else(|| thread::available_parallelism().map_or(1, |n| n.get().min(MOST_BY_DEFAULT)));
        Self(count.clamp(1, MOST_THREADS))
    }

    /// Applies `work` to every item, and returns the results in the items' order.
    pub fn map<I: Send, T: Send>(self, items: Vec<I>, work: impl Fn(I) -> T + Sync) -> Vec<T> {
        let helpers = self.0.min(items.len()).saturating_sub(1);
        if helpers == 0 {
            return items.into_iter().map(work).collect();
        }
        let queue = Mutex::new(items.into_iter().enumerate());
        let drain = || -> Vec<(usize, T)> {
            std::iter::from_fn(|| queue.lock().next()).map(|(at, item)| (at, work(item))).collect()
        };
        let mut results = thread::scope(|scope| {
            // A thread that cannot start only leaves more work to the others.
            let spawn = |_| thread::Builder::new().name(WORKER_NAME.into()).spawn_scoped(scope, drain).ok();
            let workers: Vec<_> = (0..helpers).filter_map(spawn).collect();
            let mut results = drain();
            for worker in workers {
                results.extend(worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause)));
            }
            results
        });
        results.sort_unstable_by_key(|(at, _)| *at);
        results.into_iter().map(|(_, result)| result).collect()
    }

    /// Cuts `0..count` into blocks, runs `produce` on them in parallel, and hands each result to `consume`,
    /// in order and on the calling thread. Only a few blocks' results exist at once.
    pub fn in_blocks<T: Send>(
        self,
        count: usize,
        produce: impl Fn(Range<usize>) -> Result<T> + Sync,
        mut consume: impl FnMut(Range<usize>, T) -> Result<()>,
    ) -> Result<()> {
        let batch = if self.0 == 1 { 1 } else { self.0 * BLOCKS_PER_THREAD };
        let mut blocks = blocks(count).peekable();
        while blocks.peek().is_some() {
            let ranges: Vec<_> = blocks.by_ref().take(batch).collect();
            for (range, result) in ranges.clone().into_iter().zip(self.map(ranges, &produce)) {
                consume(range, result?)?;
            }
        }
        Ok(())
    }
}

pub fn blocks(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BLOCK).map(move |start| start..count.min(start + BLOCK))
}
