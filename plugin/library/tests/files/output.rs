use std::fs;

use bankshot_library::output::{Folder, Output};
use tempfile::tempdir;

#[test]
fn a_batch_steps_round_inputs_and_its_own_names() {
    let root = tempdir().unwrap();
    let input = root.path().join("tune.mid");
    fs::write(&input, "input").unwrap();
    let output = Output::sparing([&input]);
    let mut folder = Folder::create(root.path(), &output).unwrap();
    let paths = ["tune", "TUNE", "../tune"].map(|name| folder.claim(name, ".mid"));
    assert_eq!(
        paths,
        ["tune (2).mid", "TUNE (3).mid", "__tune.mid"].map(|it| root.path().join(it))
    );
}

#[cfg(unix)]
mod unix {
    use std::fs;
    use std::os::unix::fs::{FileTypeExt, PermissionsExt, symlink};

    use bankshot_library::output::Output;
    use tempfile::tempdir;

    #[test]
    fn no_spelling_or_link_reaches_an_input() {
        let root = tempdir().unwrap();
        let path = |name: &str| root.path().join(name);
        fs::write(path("input"), "input").unwrap();
        fs::create_dir(path("folder")).unwrap();
        fs::hard_link(path("input"), path("hard")).unwrap();
        symlink("input", path("soft")).unwrap();
        for name in ["input", "folder/../input", "hard", "soft"] {
            let error = Output::sparing([path("input")]).write(&path(name), b"new").unwrap_err();
            assert!(error.to_string().contains("also an input"));
            assert_eq!(fs::read(path(name)).unwrap(), b"input");
        }
    }

    #[test]
    fn permissions_and_links_survive_and_no_temporary_file_does() {
        let root = tempdir().unwrap();
        let path = |name: &str| root.path().join(name);
        let mode = |name: &str| fs::metadata(path(name)).unwrap().permissions().mode() & 0o777;
        fs::write(path("old"), "old").unwrap();
        Output::default().write(&path("new"), b"new").unwrap();
        assert_eq!(mode("new"), mode("old"));

        fs::set_permissions(path("old"), fs::Permissions::from_mode(0o640)).unwrap();
        symlink("old", path("link")).unwrap();
        Output::default().write(&path("link"), b"new").unwrap();
        assert_eq!((fs::read(path("old")).unwrap(), mode("old")), (b"new".to_vec(), 0o640));
        assert_eq!(root.path().read_dir().unwrap().count(), 3);
    }

    #[test]
    fn a_pipe_is_written_to_and_stays_a_pipe() {
        let root = tempdir().unwrap();
        let pipe = root.path().join("pipe");
        assert!(std::process::Command::new("mkfifo").arg(&pipe).status().unwrap().success());
        let heard = std::thread::scope(|scope| {
            let listener = scope.spawn(|| fs::read(&pipe).unwrap());
            Output::default().write(&pipe, b"audio").unwrap();
            listener.join().unwrap()
        });
        assert_eq!(heard, b"audio");
        assert!(fs::metadata(&pipe).unwrap().file_type().is_fifo());
    }
}
