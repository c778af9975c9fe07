//! Our grammar of Lua on real files.

use spinney_grammars::lua;

use crate::measure::race;
use crate::{Result, inputs};

pub fn speed() -> Result {
    let (files, total) = inputs::lua()?;
    let refused = files.iter().filter_map(|(path, text)| Some((path, lua::parse(text).err()?)));
    let refused = refused.inspect(|(path, error)| println!("{}:{error}", path.display())).count();
    println!("luac accepts {} of {total} files; {refused} of those do not give one tree", files.len());
    let mut peer = tree_sitter::Parser::new();
    peer.set_language(&tree_sitter_lua::LANGUAGE.into())?;
    let texts = || files.iter().map(|(_, text)| text.as_str());
    race(
        "nmap, Penlight and LuaRocks",
        texts().map(str::len).sum(),
        7,
        &mut [
            ("spinney", &mut || texts().for_each(|text| drop(lua::parse(text)))),
            ("tree-sitter", &mut || texts().for_each(|text| drop(peer.parse(text, None)))),
            ("full_moon", &mut || texts().for_each(|text| drop(full_moon::parse(text)))),
        ],
    );
    Ok(())
}
