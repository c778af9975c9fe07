//! How Cargo was run. It does not tell a build script, but Linux does.

use std::path::PathBuf;

#[derive(Debug)]
pub(super) struct Invocation {
    /// Cargo's working folder, which chooses its configuration.
    pub folder: PathBuf,
    /// Without the program, and without those for a program that Cargo runs.
    arguments: Vec<String>,
}

/// The options that can stand before the subcommand and have a value after them.
const WITH_VALUE: [&str; 4] = ["--config", "--color", "-C", "-Z"];

impl Invocation {
    /// The Cargo that started this process, perhaps through a wrapper.
    pub fn current() -> Option<Self> {
        let cargo = PathBuf::from(std::env::var_os("CARGO")?).canonicalize().ok()?;
        let parent = |process: &PathBuf| {
            let status = std::fs::read_to_string(process.join("status")).ok()?;
            let number = status.lines().find_map(|line| line.strip_prefix("PPid:"))?;
            Some(PathBuf::from("/proc").join(number.trim()))
        };
        let mut ancestors = std::iter::successors(Some(PathBuf::from("/proc/self")), parent).skip(1).take(4);
        let process =
            ancestors.find(|process| process.join("exe").read_link().is_ok_and(|program| program == cargo))?;
        let line = std::fs::read_to_string(process.join("cmdline")).ok()?;
        Some(Self::new(process.join("cwd").read_link().ok()?, line.split_terminator('\0').skip(1)))
    }

    fn new<'a>(folder: PathBuf, arguments: impl Iterator<Item = &'a str>) -> Self {
        Self { folder, arguments: arguments.take_while(|&argument| argument != "--").map(str::to_owned).collect() }
    }

    pub fn subcommand(&self) -> Option<&str> {
        let mut arguments = self.arguments.iter();
        loop {
            match arguments.next()?.as_str() {
                option if WITH_VALUE.contains(&option) => _ = arguments.next(),
                option if option.starts_with(['-', '+']) => {}
                subcommand => return Some(subcommand),
            }
        }
    }

    pub fn has(&self, argument: &str) -> bool {
        self.arguments.iter().any(|own| own == argument)
    }

    /// The values of an option, written `--option value` or `--option=value`.
    pub fn values(&self, option: &str) -> impl Iterator<Item = &str> {
        self.arguments.iter().enumerate().filter_map(move |(index, argument)| match argument.strip_prefix(option)? {
            "" => self.arguments.get(index + 1).map(String::as_str),
            rest => rest.strip_prefix('='),
        })
    }

    pub fn path(&self, option: &str) -> Option<PathBuf> {
        self.values(option).next().map(|path| self.folder.join(path))
    }
}

#[test]
fn options_are_found_in_either_spelling() {
    let line = "--config a=1 -v run --manifest-path=b/Cargo.toml --config=c --configure d -- --config e";
    let invocation = Invocation::new("/here".into(), line.split(' '));
    assert_eq!(invocation.subcommand(), Some("run"));
    assert_eq!(invocation.values("--config").collect::<Vec<_>>(), ["a=1", "c"]);
    assert_eq!(invocation.path("--manifest-path"), Some("/here/b/Cargo.toml".into()));
}
