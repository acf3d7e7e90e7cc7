//! Results that any thread makes, and that one thread takes in order.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use parking_lot::{Condvar, Mutex, MutexGuard};

use crate::base::error::Result;

/// How far each thread may run ahead of the one that takes the results.
const AHEAD_PER_THREAD: usize = 3;

struct State<T> {
    /// The index of the first of `claimed`.
    next_to_take: usize,
    /// `None` while it is being made.
    claimed: VecDeque<Option<(Result<()>, T)>>,
    spare: Vec<T>,
    is_over: bool,
}

pub struct Pipeline<T> {
    count: usize,
    most_claimed: usize,
    state: Mutex<State<T>>,
    changed: Condvar,
}

/// Ends the work for all threads, even if this one unwinds.
struct Ending<'p, T>(&'p Pipeline<T>);

impl<T> Drop for Ending<'_, T> {
    fn drop(&mut self) {
        self.0.state.lock().is_over = true;
        self.0.changed.notify_all();
    }
}

impl<T: Default> Pipeline<T> {
    pub fn new(count: usize, threads: usize) -> Self {
        let state =
            State { next_to_take: 0, claimed: VecDeque::new(), spare: Vec::new(), is_over: count == 0 };
        Self { count, most_claimed: AHEAD_PER_THREAD * threads, state: state.into(), changed: Condvar::new() }
    }

    fn produce_or_wait(
        &self,
        state: &mut MutexGuard<State<T>>,
        produce: &impl Fn(usize, &mut T) -> Result<()>,
    ) {
        let index = state.next_to_take + state.claimed.len();
        if index == self.count || state.claimed.len() == self.most_claimed {
            return self.changed.wait(state);
        }
        state.claimed.push_back(None);
        let mut buffer = state.spare.pop().unwrap_or_default();
        let outcome = MutexGuard::unlocked(state, || produce(index, &mut buffer));
        let place = index - state.next_to_take;
        state.claimed[place] = Some((outcome, buffer));
        self.changed.notify_all();
    }

    pub fn help(&self, produce: &impl Fn(usize, &mut T) -> Result<()>) {
        let _ending = Ending(self);
        let mut state = self.state.lock();
        while !state.is_over {
            self.produce_or_wait(&mut state, produce);
        }
    }

    /// Takes the results, and makes some whenever the next is not ready.
    pub fn lead(
        &self,
        produce: &impl Fn(usize, &mut T) -> Result<()>,
        consume: &mut impl FnMut(usize, &mut T) -> Result<ControlFlow<()>>,
    ) -> Result<()> {
        let _ending = Ending(self);
        let mut state = self.state.lock();
        while !state.is_over {
            let Some((outcome, mut buffer)) = state.claimed.front_mut().and_then(Option::take) else {
                self.produce_or_wait(&mut state, produce);
                continue;
            };
            let index = state.next_to_take;
            state.claimed.pop_front();
            state.next_to_take += 1;
            self.changed.notify_one();
            let flow =
                MutexGuard::unlocked(&mut state, || outcome.and_then(|()| consume(index, &mut buffer)))?;
            state.is_over |= flow.is_break() || index + 1 == self.count;
            state.spare.push(buffer);
        }
        Ok(())
    }
}
