//! Running the command, and the programs that judge what we write.

use super::Folder;
use serde_json::Value;

/// Runs another program in a folder, and returns what it printed. One that is missing fails the test.
#[track_caller]
pub fn run(folder: &Folder, program: &str, arguments: &[&str]) -> String {
    let mut command = std::process::Command::new(program);
    let project = std::env::var("WM_PROJECT_DIR").unwrap_or("/usr/share/openfoam".into());
    command
        .args(arguments)
        .current_dir(folder.root())
        .env("PWD", folder.root())
        .env("WM_PROJECT_DIR", project);
    let output =
        command.output().unwrap_or_else(|cause| panic!("{program}: {cause}; scripts/test.sh installs it"));
    let printed = String::from_utf8_lossy(&[output.stdout, output.stderr].concat()).into_owned();
    assert!(output.status.success(), "{program} failed:\n{printed}");
    printed
}

/// Runs the command after some lines of shell, and returns what it printed and then its status.
pub fn meshferry_in_shell(folder: &Folder, setup: &str, arguments: &str) -> String {
    let script = format!("({setup}; '{}' {arguments}) 2>&1; echo status $?", env!("CARGO_BIN_EXE_meshferry"));
    run(folder, "bash", &["-c", &script])
}

/// Runs a script of `tests/peers` with the Python that has Debian's packages.
#[track_caller]
pub fn run_python(folder: &Folder, script: &str, arguments: &[&str]) -> String {
    let script = format!("{}/tests/peers/{script}", env!("CARGO_MANIFEST_DIR"));
    let python = std::env::var("PYTHON").unwrap_or("/usr/bin/python3".into());
    run(folder, &python, &[&[script.as_str()], arguments].concat())
}

/// The exit status, stdout and stderr.
pub fn meshferry(arguments: &[&str]) -> (i32, String, String) {
    let output =
        std::process::Command::new(env!("CARGO_BIN_EXE_meshferry")).args(arguments).output().unwrap();
    (
        output.status.code().unwrap(),
        String::from_utf8(output.stdout).unwrap(),
        String::from_utf8(output.stderr).unwrap(),
    )
}

impl Folder {
    /// What `tests/peers/with_vtk.py` says of each step.
    #[track_caller]
    pub fn read_with_vtk(&self, name: &str) -> Vec<serde_json::Value> {
        let root = env!("CARGO_MANIFEST_DIR");
        let python = std::env::var("VTK_PYTHON").unwrap_or(format!("{root}/build/vtk/bin/python"));
        run(self, &python, &[&format!("{root}/tests/peers/with_vtk.py"), name]);
        serde_json::from_str(&self.text("vtk.json")).unwrap()
    }
}

pub fn reals(values: &Value) -> Vec<f64> {
    values.as_array().unwrap().iter().map(|value| value.as_f64().unwrap()).collect()
}
