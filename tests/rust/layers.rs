//! Imports run one way. docs/developing.md shows the layers.

use std::collections::BTreeMap;
use std::path::Path;

/// For a folder of `src`, its parts from the bottom up. Parts on one line may not use each other. `*` is any other.
const ORDERS: [(&str, &[&str]); 3] = [
    ("", &["base", "io", "mesh", "topology", "formats", "api", "ffi"]),
    ("formats", &["contract", "common", "*", "table"]),
    (
        "formats/cgns",
        &[
            "options base_facts",
            "document",
            "container",
            "tree",
            "standard",
            "edit",
            "zone",
            "read write",
            "series",
        ],
    ),
];

/// Methods of the standard library with the name of one of ours.
const COMMON_METHOD_NAMES: [&str; 2] = ["set", "fill"];

/// The code of each module by its path, such as `formats/cgns/tree`, without comments and unit tests.
type Modules = BTreeMap<String, String>;

fn add_modules(folder: &Path, modules: &mut Modules) {
    for path in std::fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()) {
        if path.is_dir() {
            add_modules(&path, modules);
            continue;
        }
        let name = path.with_extension("").strip_prefix("src").unwrap().to_str().unwrap().to_owned();
        if name != "lib" && !name.starts_with("bin/") && !name.ends_with("/tests") {
            let text = std::fs::read_to_string(&path).unwrap();
            let lines = text.split("#[cfg(test)]\nmod tests {").next().unwrap().lines();
            let code = Vec::from_iter(lines.filter(|line| !line.trim_start().starts_with("//"))).join("\n");
            modules.insert(name.trim_end_matches("/mod").to_owned(), code);
        }
    }
}

fn first_word(text: &str) -> &str {
    text.split(|letter: char| !letter.is_alphanumeric() && letter != '_').next().unwrap()
}

/// The words that follow `marker` in some code.
fn words_after<'a>(code: &'a str, marker: &'a str) -> impl Iterator<Item = &'a str> {
    code.match_indices(marker).map(move |(at, _)| first_word(&code[at + marker.len()..]))
}

/// The full paths that `rest` names from `start` on: `super::{a::B, c}` in `x/y` gives `x/a/B` and `x/c`.
fn add_paths(mut start: Vec<String>, rest: &str, paths: &mut Vec<String>) {
    if let Some(list) = rest.strip_prefix('{') {
        let items = list.split('}').next().unwrap().split(',').map(str::trim).filter(|item| !item.is_empty());
        return items.for_each(|item| add_paths(start.clone(), item, paths));
    }
    match first_word(rest) {
        "crate" => start.clear(),
        "super" => drop(start.pop()),
        word => start.push(word.into()),
    }
    match rest[first_word(rest).len()..].strip_prefix("::") {
        Some(rest) => add_paths(start, rest, paths),
        None => paths.push(start.join("/")),
    }
}

fn imports(module: &str, code: &str) -> Vec<String> {
    let mut paths = Vec::new();
    for (at, _) in code.match_indices("crate::").chain(code.match_indices("super::")) {
        if !code[..at].ends_with("::") {
            add_paths(module.split('/').map(String::from).collect(), &code[at..], &mut paths);
        }
    }
    paths
}

/// Whether code in the module `user` may use the item at the path `used`.
fn may_use(user: &str, used: &str, modules: &Modules) -> bool {
    ORDERS.iter().all(|&(folder, order)| {
        let prefix = if folder.is_empty() { String::new() } else { format!("{folder}/") };
        let [Some(own), Some(other)] = [user, used].map(|path| path.strip_prefix(&prefix).map(first_word))
        else {
            return true;
        };
        // What is no module belongs to the folder's mod.rs, which is above all its parts.
        let rank = |part: &str| {
            let line = |name: &str| order.iter().position(|line| line.split(' ').any(|word| word == name));
            let is_a_module = modules.contains_key(&format!("{prefix}{part}"));
            is_a_module
                .then(|| line(part).or(line("*")).unwrap_or_else(|| panic!("ORDERS lacks {prefix}{part}")))
        };
        own == other || rank(other).is_some_and(|other| Some(other) < rank(own))
    })
}

/// The methods that a module adds to a type of a lower layer. Calling them needs no import, and so would hide one.
fn added_methods<'m>(module: &str, modules: &'m Modules) -> Vec<&'m str> {
    let blocks = modules[module].split("\nimpl").skip(1).map(|block| block.split("\n}").next().unwrap());
    let extends_a_lower_type = |block: &&str| {
        let head = block.lines().next().unwrap();
        let name = first_word(head.rsplit("> ").find(|rest| *rest != "{").unwrap().trim_start());
        let mut homes =
            modules.iter().filter(|(_, code)| words_after(code, "struct ").any(|own| own == name)).peekable();
        !head.contains(" for ")
            && homes.peek().is_some()
            && homes.all(|(home, _)| !may_use(home, module, modules))
    };
    blocks.filter(extends_a_lower_type).flat_map(|block| words_after(block, "fn ")).collect()
}

fn faults(modules: &Modules) -> Vec<String> {
    let mut faults = Vec::new();
    // The C ABI is at the top, and uses the public names as any caller does.
    for (module, code) in modules {
        let upward = imports(module, code)
            .into_iter()
            .filter(|used| !module.starts_with("ffi") && !may_use(module, used, modules));
        faults.extend(upward.map(|used| format!("{module} imports {used}")));
        for method in
            added_methods(module, modules).into_iter().filter(|method| !COMMON_METHOD_NAMES.contains(method))
        {
            let (call, definition) =
                (format!(".{method}("), |code: &str| words_after(code, "fn ").any(|own| own == method));
            let has_another = |user: &str| {
                modules.iter().any(|(other, code)| may_use(user, other, modules) && definition(code))
            };
            let users = modules.iter().filter(|(user, code)| code.contains(&call) && !has_another(user));
            faults.extend(users.map(|(user, _)| format!("{user} calls {method} of {module}")));
        }
        if code.contains("Mesh::new(") && !module.starts_with("topology/") {
            faults.push(format!("{module} makes a mesh without a draft"));
        }
    }
    faults
}

fn modules() -> Modules {
    let mut modules = Modules::new();
    add_modules(Path::new("src"), &mut modules);
    modules
}

#[test]
fn imports_run_one_way() {
    assert_eq!(faults(&modules()), [""; 0]);
}

#[test]
fn each_way_of_reaching_upward_is_noticed() {
    let mut modules = modules();
    for (module, code) in [
        ("formats/cgns/container/a", "use super::super::{document::Word, tree::Node};"),
        ("formats/dfise/a", "use crate::formats::ugrid::FORMAT;\nimpl Mesh {\n    fn loops() {}\n}"),
        ("formats/ugrid/a", "let mesh = Mesh::new(3);"),
        ("mesh/a", "fn f(options: crate::Options) {}"),
        ("topology/a", "let loops = mesh.loops();"),
    ] {
        modules.insert(module.into(), code.into());
    }
    let expected = [
        "formats/cgns/container/a imports formats/cgns/tree/Node",
        "formats/dfise/a imports formats/ugrid/FORMAT",
        "topology/a calls loops of formats/dfise/a",
        "formats/ugrid/a makes a mesh without a draft",
        "mesh/a imports Options",
    ];
    assert_eq!(faults(&modules), expected);
}
