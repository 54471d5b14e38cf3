//! What `tools/fuzz` found to break a reader.

use std::fs;
use std::path::Path;

use stabcert::{ErrorKind, Input, Options, Region};

#[test]
fn each_input_that_once_broke_a_reader_is_refused() {
    for entry in
        fs::read_dir(Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/data/hostile")).unwrap()
    {
        let path = entry.unwrap().path();
        let bytes = fs::read(&path).unwrap();
        let error =
            stabcert::check(Input::from_bytes(&bytes), &Options::new().region(Region::Schur))
                .unwrap_err();
        assert!(
            [ErrorKind::Input, ErrorKind::Limit].contains(&error.kind())
                && stabcert::verify(&bytes).is_err(),
            "{}",
            path.display()
        );
    }
}
