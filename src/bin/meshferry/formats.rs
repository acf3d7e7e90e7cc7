//! `meshferry formats`.

use std::collections::HashSet;

use meshferry::{Format, OptionInfo, Options};

use crate::table::table;

fn uses(reading: bool, writing: bool) -> &'static str {
    match (reading, writing) {
        (true, true) => "read, write",
        (true, false) => "read",
        (false, true) => "write",
        (false, false) => "not in this build",
    }
}

fn describe(option: &OptionInfo) -> String {
    let has_it = |format: &&Format| format.options().iter().any(|own| own.key() == option.key());
    let owners: Vec<_> = meshferry::formats().iter().filter(has_it).map(Format::name).collect();
    let owners = if owners.is_empty() { "any format".to_owned() } else { owners.join(", ") };
    let uses = uses(option.affects_reading(), option.affects_writing());
    let (key, summary, values, default) =
        (option.key(), option.summary(), option.values(), option.default_value());
    format!(
        "\n  {key} ({uses}: {owners})\n      {summary}\n      values: {values}\n      default: {default}\n"
    )
}

pub fn text() -> String {
    let rows = meshferry::formats().iter().map(|format| {
        let uses = uses(format.can_read(), format.can_write());
        [format.name(), uses, &format.suffixes().join(" "), format.summary()].map(String::from)
    });
    let mut seen = HashSet::new();
    let options = Options::common().iter().chain(meshferry::formats().iter().flat_map(Format::options));
    let options: String = options.filter(|option| seen.insert(option.key())).map(describe).collect();
    format!(
        "{}\nAll but Fluent's HDF5 files may be gzipped, and a name that ends in .gz is written so.\n\n\
         Options, for --set KEY=VALUE:\n{options}",
        table(["format", "use", "names", "holds"], rows).trim_start()
    )
}
