//! The `meshferry` command.

mod check;
mod contents;
mod formats;
mod info;
mod progress;
mod relabel;
mod table;
mod tree;

use std::error::Error;
use std::io::{self, Write};
use std::path::PathBuf;
use std::process::ExitCode;

use clap::{Args, Parser, Subcommand};
use meshferry::cgns::Tree;
use meshferry::{Mesh, Options};

use progress::Progress;

/// Reads, describes and converts simulation meshes.
#[derive(Parser)]
#[command(
    version,
    after_help = "Exit status: 0 on success, 1 on a failure or a failed check, 2 on a wrong command line."
)]
struct Cli {
    #[command(subcommand)]
    command: Command,
}

#[derive(Subcommand)]
enum Command {
    /// Summarise a mesh: its cells, patches, regions and fields; or list DF-ISE datasets and curves
    Info {
        /// A mesh in any format; its content tells which
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
        #[command(flatten)]
        settings: Settings,
    },
    /// Write a mesh or a table in another format, or copy a CGNS file's whole tree
    Convert {
        /// A mesh in any format; its content tells which
        input: PathBuf,
        /// The file to write; its name tells the format
        output: PathBuf,
        #[command(flatten)]
        changes: relabel::Changes,
        #[command(flatten)]
        settings: Settings,
    },
    /// List the nodes of a CGNS file, with their labels, types, dimensions and short values
    Tree {
        /// A CGNS file, in HDF5 or ADF
        file: PathBuf,
        /// The node to start from
        #[arg(default_value = "/")]
        path: String,
        /// List what links lead to as well
        #[arg(long)]
        follow_links: bool,
    },
    /// List the faults of a mesh and of a CGNS tree, and measure the quality of the cells
    Check {
        /// A file in any format; its content tells which
        file: PathBuf,
        /// Print JSON
        #[arg(long)]
        json: bool,
        /// Set an option that `meshferry formats` lists; strict=true makes every finding an error
        #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
        options: Vec<(String, String)>,
    },
    /// List the formats that are read and written, and the options
    Formats,
}

#[derive(Args, Default)]
struct Settings {
    /// Add the fields of a solution file to the mesh; may be repeated
    #[arg(long, value_name = "FILE")]
    fields: Vec<PathBuf>,
    /// Set an option that `meshferry formats` lists; may be repeated
    #[arg(long = "set", value_name = "KEY=VALUE", value_parser = setting)]
    options: Vec<(String, String)>,
}

fn setting(text: &str) -> Result<(String, String), Box<dyn Error + Send + Sync>> {
    let (key, value) = text.split_once('=').ok_or("expected KEY=VALUE")?;
    Options::new().set(key, value)?;
    Ok((key.to_owned(), value.to_owned()))
}

/// One run's options, and its progress bar.
struct Session {
    options: Options,
    progress: Progress,
}

impl Session {
    fn new(settings: &Settings) -> meshferry::Result<Self> {
        let (mut options, progress) = (Options::new(), Progress::new());
        settings.options.iter().try_for_each(|(key, value)| options.set(key, value).map(drop))?;
        progress.attach(&mut options);
        Ok(Self { options, progress })
    }

    fn warn(&self, warnings: &[String]) {
        self.progress.clear();
        warnings.iter().for_each(|warning| complain("warning", warning));
    }
}

fn complain(level: &str, message: &str) {
    // There is nowhere to report that stderr is closed.
    let _ = writeln!(io::stderr(), "meshferry: {level}: {}", table::printable(message));
}

/// What to print on stdout, and the status to exit with.
fn run(command: Command) -> Result<(String, ExitCode), Box<dyn Error + Send + Sync>> {
    let text = match command {
        Command::Info { file, json, settings } => {
            let session = Session::new(&settings)?;
            let outline =
                if settings.fields.is_empty() { meshferry::contents(&file, &session.options)? } else { None };
            if let Some(found) = outline {
                session.warn(&found.warnings);
                return Ok((
                    if json { contents::json(&file, &found) } else { contents::text(&file, &found) },
                    ExitCode::SUCCESS,
                ));
            }
            let mesh = meshferry::read_with_fields(&file, &settings.fields, &session.options)?;
            session.warn(mesh.warnings());
            let summary = info::Summary::new(&file, &mesh)?;
            if json { summary.json(mesh.warnings()) } else { summary.text() }
        }
        Command::Convert { input, output, changes, settings } => {
            let session = Session::new(&settings)?;
            let warnings = if settings.fields.is_empty() && changes.is_empty() {
                meshferry::convert(input, output, &session.options)?
            } else {
                let mut of_reading = Vec::new();
                let change = |mesh: &mut Mesh| {
                    of_reading = mesh.warnings().to_vec();
                    changes.apply(mesh)
                };
                // What the read repaired or skipped may explain a later failure.
                meshferry::convert_with(input, &settings.fields, output, &session.options, change)
                    .inspect_err(|_| session.warn(&of_reading))?
            };
            session.warn(&warnings);
            String::new()
        }
        Command::Tree { file, path, follow_links } => {
            let session = Session::new(&Settings::default())?;
            let tree = Tree::open(file, &session.options)?;
            session.warn(tree.warnings());
            tree::list(tree.root().find(&path)?, follow_links)?
        }
        Command::Check { file, json, options } => {
            let report =
                meshferry::check(&file, &Session::new(&Settings { options, fields: Vec::new() })?.options)?;
            let text = if json { check::json(&file, &report) } else { check::text(&file, &report) };
            return Ok((text, if report.error_count() == 0 { ExitCode::SUCCESS } else { ExitCode::FAILURE }));
        }
        Command::Formats => formats::text(),
    };
    Ok((text, ExitCode::SUCCESS))
}

fn main() -> ExitCode {
    let failure = match run(Cli::parse().command) {
        Ok((text, status)) => match io::stdout().write_all(text.as_bytes()) {
            Err(cause) if cause.kind() != io::ErrorKind::BrokenPipe => format!("cannot print: {cause}"),
            _ => return status,
        },
        Err(error) => error.to_string(),
    };
    complain("error", &failure);
    ExitCode::FAILURE
}
