//! Short-lived worker threads. All are joined before a call returns, so `fork` stays safe.

mod pipeline;

use std::ops::{ControlFlow, Range};
use std::thread::{self, Scope, ScopedJoinHandle};
use std::{env, panic};

use parking_lot::Mutex;

use crate::base::error::Result;
use pipeline::Pipeline;

pub const WORKER_NAME: &str = "meshferry";
pub const MOST_THREADS: usize = 256;
const MOST_BY_DEFAULT: usize = 8;
const MPI_VARIABLES: [&str; 5] =
    ["OMPI_COMM_WORLD_SIZE", "PMI_SIZE", "PMI_RANK", "PMIX_RANK", "MV2_COMM_WORLD_SIZE"];

/// Items in one piece of work. It is fixed, so that no result depends on the number of threads.
const BLOCK: usize = 1 << 14;
const PIECE_BYTES: usize = 2 << 20;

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
            let workers: Vec<_> = (0..helpers).filter_map(|_| spawn(scope, drain)).collect();
            let mut results = drain();
            for worker in workers {
                results.extend(join(worker));
            }
            results
        });
        results.sort_unstable_by_key(|(at, _)| *at);
        results.into_iter().map(|(_, result)| result).collect()
    }

    pub fn count(self) -> usize {
        self.0
    }

    /// Runs `produce` for each index below `count`, in parallel, and hands the results to `consume`, in order and on
    /// the calling thread, until that breaks. A `T` is a buffer that is used again, and only a few exist.
    pub fn pipeline<T: Default + Send>(
        self,
        count: usize,
        produce: impl Fn(usize, &mut T) -> Result<()> + Sync,
        mut consume: impl FnMut(usize, &mut T) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let pipeline = Pipeline::new(count, self.0);
        let work = || pipeline.help(&produce);
        thread::scope(|scope| {
            let workers: Vec<_> = (1..self.0.min(count)).filter_map(|_| spawn(scope, work)).collect();
            let outcome = pipeline.lead(&produce, &mut consume);
            workers.into_iter().for_each(join);
            outcome
        })
    }

    /// A [`pipeline`](Self::pipeline) over the blocks of `0..count`.
    pub fn in_blocks<T: Default + Send>(
        self,
        count: usize,
        produce: impl Fn(Range<usize>, &mut T) -> Result<()> + Sync,
        mut consume: impl FnMut(Range<usize>, &mut T) -> Result<()>,
    ) -> Result<()> {
        let block = |index: usize| index * BLOCK..count.min((index + 1) * BLOCK);
        self.pipeline(
            count.div_ceil(BLOCK),
            |index, buffer| produce(block(index), buffer),
            |index, buffer| consume(block(index), buffer).map(ControlFlow::Continue),
        )
    }

    /// Applies `work` to pieces of an array, each with the index of its first value. They are as large as huge pages,
    /// so that threads do not wait for each other's page faults.
    pub fn each_piece<V: Send, T: Send>(
        self,
        values: &mut [V],
        work: impl Fn(usize, &mut [V]) -> T + Sync,
    ) -> Vec<T> {
        let len = PIECE_BYTES / size_of::<V>();
        self.map(values.chunks_mut(len).enumerate().collect(), |(at, piece)| work(at * len, piece))
    }

    /// Whether any value passes the test, which should be free of branches.
    pub fn any<V: Sync>(self, values: &[V], test: impl Fn(&V) -> bool + Sync) -> bool {
        // Without an early exit the loop vectorises.
        let any = |piece: &[V]| piece.iter().fold(false, |any, value| any | test(value));
        self.map(values.chunks(PIECE_BYTES / size_of::<V>()).collect(), any).contains(&true)
    }
}

/// A thread that cannot start only leaves more work to the others.
fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Option<ScopedJoinHandle<'scope, T>> {
    thread::Builder::new().name(WORKER_NAME.into()).spawn_scoped(scope, work).ok()
}

fn join<T>(worker: ScopedJoinHandle<T>) -> T {
    worker.join().unwrap_or_else(|cause| panic::resume_unwind(cause))
}

pub fn blocks(count: usize) -> impl Iterator<Item = Range<usize>> {
    (0..count).step_by(BLOCK).map(move |start| start..count.min(start + BLOCK))
}
