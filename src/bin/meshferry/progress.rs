//! A progress bar on stderr, for work that takes long enough to need one.

use std::time::{Duration, Instant};

use indicatif::{ProgressBar, ProgressStyle};
use meshferry::Options;

const STEPS: u64 = 100;
const DELAY: Duration = Duration::from_millis(300);

/// It draws only on a terminal, and is wiped when dropped.
pub struct Progress(ProgressBar);

impl Progress {
    pub fn new() -> Self {
        let style = ProgressStyle::with_template("{msg:15} [{bar:40}] {pos:>3}%")
            .unwrap_or_else(|_| ProgressStyle::default_bar());
        Self(ProgressBar::new(STEPS).with_style(style.progress_chars("=> ")))
    }

    pub fn attach(&self, options: &mut Options) {
        let (bar, start) = (self.0.clone(), Instant::now());
        options.set_progress(move |stage, fraction| {
            if start.elapsed() > DELAY {
                if bar.is_finished() {
                    bar.reset();
                }
                bar.set_message(stage.to_owned());
                bar.set_position((fraction * STEPS as f64) as u64);
            }
            true
        });
    }

    pub fn clear(&self) {
        self.0.finish_and_clear();
    }
}

impl Drop for Progress {
    fn drop(&mut self) {
        self.clear();
    }
}
