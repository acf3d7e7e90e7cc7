//! Converts every time step, for a target that holds them all.

use std::collections::HashSet;
use std::path::Path;

use super::read::{NO_SOLUTIONS, ignored_options, read_fields, read_files};
use super::write::remark_on_ignored_options;
use crate::base::error::{Error, Result, counted, error};
use crate::base::job::{Job, on_file};
use crate::base::options::{OptionInfo, Options, STRICT_OPTION};
use crate::formats::{self, AllSteps, Format, INPUT_FORMAT_OPTION, output_format};
use crate::mesh::{Mesh, Steps};
use crate::topology::{ORDER_OPTION, POLYHEDRA_OPTION, simplified};

/// The mesh's file or a solution's.
struct InputFile<'a> {
    path: &'a Path,
    options: Options,
    /// Its steps and the option that picks one, if it has several and the caller has picked none.
    steps: Option<(Steps, OptionInfo)>,
}

impl<'a> InputFile<'a> {
    fn new(path: &'a Path, options: Options) -> Result<Self> {
        // What this look at the file would warn of may not hold for any step.
        let lenient = options.without(&[STRICT_OPTION]);
        let (picker, _) = on_file(path, &lenient, |job| Ok(formats::open(path, job)?.format.step_option))?;
        let steps = match picker.filter(|picker| options.value_of(picker).is_none()) {
            Some(picker) => Some((read_files(path, NO_SOLUTIONS, &lenient)?.0.steps, picker)),
            None => None,
        };
        Ok(Self { path, options, steps: steps.filter(|(steps, _)| !steps.times.is_empty()) })
    }

    fn step_count(&self) -> usize {
        self.steps.as_ref().map_or(0, |(steps, _)| steps.times.len())
    }

    /// A file with a single step serves for all.
    fn options_at(&self, step: usize) -> Result<Options> {
        let mut options = self.options.clone();
        if let Some((_, picker)) = &self.steps {
            options.set_known(picker, &self.step_count().min(step + 1).to_string())?;
        }
        Ok(options)
    }
}

pub struct StepConversion<'a> {
    /// The mesh's comes first.
    files: Vec<InputFile<'a>>,
    steps: Steps,
    output: &'a Path,
    target: (&'static Format, AllSteps),
    options: &'a Options,
}

impl<'a> StepConversion<'a> {
    /// `None` unless the target holds steps, and the input or a solution has some.
    pub fn plan(
        input: &'a Path,
        solutions: &[&'a Path],
        output: &'a Path,
        options: &'a Options,
    ) -> Result<Option<Self>> {
        let target = output_format(output, options).and_then(|format| Some((format, format.write_steps?)));
        let Some(target) = target else { return Ok(None) };
        let of_mesh = options.without(&[ORDER_OPTION, POLYHEDRA_OPTION]);
        let mut files = vec![InputFile::new(input, of_mesh.clone())?];
        for solution in solutions {
            files.push(InputFile::new(solution, of_mesh.without(&[INPUT_FORMAT_OPTION]))?);
        }
        let longest = files.iter().max_by_key(|file| file.step_count());
        let Some((longest, (steps, _))) = longest.and_then(|file| Some((file.path, file.steps.clone()?)))
        else {
            return Ok(None);
        };
        if let Some(file) = files.iter().find(|file| (2..steps.times.len()).contains(&file.step_count())) {
            let (own, other, most) =
                (counted(file.step_count(), "step"), longest.display(), steps.times.len());
            return Err(error!(Argument, "it has {own}, and {other} has {most}; the option step picks one")
                .in_file(file.path));
        }
        Ok(Some(Self { files, steps, output, target, options }))
    }

    /// Holds one step in memory at a time. Returns each warning once.
    pub fn run<E: From<Error>>(
        self,
        mut change: impl FnMut(&mut Mesh) -> std::result::Result<(), E>,
    ) -> std::result::Result<Vec<String>, E> {
        let Self { output, options, target: (format, AllSteps { capacity, begin }), .. } = self;
        let ((mut writer, times), mut warnings) = on_file(output, options, |job| {
            remark_on_ignored_options(format, options, job);
            Ok((begin(output)?, rising_times(&self.steps, job)))
        })?;
        let mut given = HashSet::new();
        for (step, (time, &iteration)) in times.into_iter().zip(&self.steps.iterations).enumerate() {
            let mut mesh = self.read(step)?;
            change(&mut mesh)?;
            let ((), of_writing) = on_file(output, options, |job| {
                let simpler = simplified(&mesh, job)?;
                let mesh = simpler.as_ref().unwrap_or(&mesh);
                capacity.report_losses(mesh, job).and_then(|()| writer.add_step(mesh, time, iteration, job))
            })?;
            warnings
                .extend(mesh.warnings.drain(..).chain(of_writing).filter(|new| given.insert(new.clone())));
        }
        on_file(output, options, |job| writer.commit(job))?;
        Ok(warnings)
    }

    fn read(&self, step: usize) -> Result<Mesh> {
        let input = &self.files[0];
        let (mut mesh, readers) = read_files(input.path, NO_SOLUTIONS, &input.options_at(step)?)?;
        // Reading a solution names the options that neither it nor the mesh's file heeds.
        if self.files.len() == 1 {
            mesh.warnings.extend(ignored_options(self.options, input.path, &readers, Some(self.target.0)));
        }
        for solution in &self.files[1..] {
            let warnings = read_fields(&mut mesh, solution.path, &solution.options_at(step)?)?;
            mesh.warnings.extend(warnings);
        }
        Ok(mesh)
    }
}

/// A viewer tells steps apart by their times. Without such, the iterations stand in, or else the numbers from 1.
fn rising_times(steps: &Steps, job: &Job) -> Vec<f64> {
    let rise = |times: &[f64]| times.iter().all(|time| time.is_finite()) && times.is_sorted_by(|a, b| a < b);
    if rise(&steps.times) {
        return steps.times.clone();
    }
    let iterations = Vec::from_iter(steps.iterations.iter().map(|&iteration| iteration as f64));
    let (times, what) = match rise(&iterations) && iterations[0] >= 0.0 {
        true => (iterations, "iterations"),
        false => ((1..=steps.times.len()).map(|step| step as f64).collect(), "numbers"),
    };
    match steps.times.iter().all(|time| time.is_nan()) {
        true => job.remark(format!("the steps have no times, so their {what} stand in")),
        false => {
            job.warn(format!("dropped the times of the steps, which do not rise; their {what} stand in"))
        }
    }
    times
}
