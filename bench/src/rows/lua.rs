//! Our grammar of Lua on real files.

use spinney_grammars::lua;

use crate::readers::race;
use crate::{Result, inputs};

pub fn speed() -> Result {
    let (files, total) = inputs::lua()?;
    let refused = files.iter().filter_map(|(path, text)| Some((path, lua::parse(text).err()?)));
    let refused = refused.inspect(|(path, error)| println!("{}:{error}", path.display())).count();
    println!("luac accepts {} of {total} files; {refused} of those do not give one tree", files.len());
    let texts: Vec<String> = files.into_iter().map(|(_, text)| text).collect();
    race("nmap, Penlight and LuaRocks", &texts, 7, &["Lua", "tree-sitter-lua", "full_moon"])
}
