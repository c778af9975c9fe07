//! Generates the peer's parsers, from the same grammars as ours.

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let out = std::env::var_os("OUT_DIR").ok_or("Cargo sets OUT_DIR")?;
    for name in ["sql/tsql/TSql", "sql/mariadb/MariaDB", "xml/XML"] {
        let file = |part| format!("../../../../shared/conformance/grammars/antlr/{name}{part}.g4");
        let folder = std::path::Path::new(&out).join(name);
        std::fs::create_dir_all(&folder)?;
        let builder = antlr_rust_codegen::Builder::new().grammar(file("Lexer")).grammar(file("Parser"));
        builder.out_dir(folder).generate()?.emit_rerun_if_changed();
    }
    Ok(())
}
