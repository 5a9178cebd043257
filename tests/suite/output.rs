//! Writing a result loses nothing: not a log, not a link, not the exit code.

use std::fs;
use std::path::Path;
use std::process::{Command, Stdio};

use crate::common::{Finish, case_path, covercert};

/// `verify` on a cover with a gap, which exits 1, writing its certificate to a path.
fn verify(certificate: &Path) -> Command {
    let mut command = covercert(&["verify", &case_path("hole-in-the-middle"), "--certificate"]);
    command.arg(certificate).stdout(Stdio::null());
    command
}

fn holds_certificate(path: &Path) -> bool {
    fs::read_to_string(path)
        .unwrap()
        .contains("covercert certificate")
}

#[test]
fn a_log_behind_standard_output_is_kept() {
    let folder = tempfile::tempdir().unwrap();
    let log = folder.path().join("log");
    for (device, append) in [
        ("/dev/stdout", true),
        ("/dev/fd/1", true),
        ("/dev/stdout", false),
    ] {
        fs::write(&log, if append { "earlier\n" } else { "" }).unwrap();
        let stream = fs::File::options()
            .write(true)
            .append(append)
            .open(&log)
            .unwrap();
        assert_eq!(
            verify(device.as_ref())
                .stdout(stream)
                .status()
                .unwrap()
                .code(),
            Some(1)
        );
        let text = fs::read_to_string(&log).unwrap();
        assert!(
            text.starts_with(if append { "earlier\n{" } else { "{" }),
            "{text}"
        );
        assert!(holds_certificate(&log) && text.contains("wrote"), "{text}");
    }
}

#[test]
fn links_are_written_through() {
    let folder = tempfile::tempdir().unwrap();
    let [target, soft, hard] = ["target", "soft", "hard"].map(|name| folder.path().join(name));
    // At first the symbolic link leads nowhere.
    std::os::unix::fs::symlink("target", &soft).unwrap();
    for _ in 0..2 {
        verify(&soft).status().unwrap();
        assert!(soft.is_symlink() && holds_certificate(&target));
        fs::write(&target, "old").unwrap();
    }
    fs::hard_link(&target, &hard).unwrap();
    verify(&hard).status().unwrap();
    assert!(holds_certificate(&target));
}

#[test]
fn a_closed_pipe_does_not_change_the_exit_code() {
    for device in ["/dev/stdout", "/dev/stderr"] {
        let (reader, writer) = std::io::pipe().unwrap();
        drop(reader);
        let mut command = verify(device.as_ref());
        command.stdout(writer.try_clone().unwrap()).stderr(writer);
        assert_eq!(command.status().unwrap().code(), Some(1));
    }
}

#[test]
fn names_stay_whole_in_csv_and_a_page_is_titled_by_the_file() {
    let folder = tempfile::tempdir().unwrap();
    let path = |name: &str| folder.path().join(name).to_str().unwrap().to_owned();
    let [sites, table, page] = ["masts.csv", "districts.csv", "page.html"].map(path);
    std::fs::write(&sites, "x,y,r,c7\n0,0,9,120\n").unwrap();
    let region = r#"{"type":"Feature","properties":{"n":"a;=1\u001b[2J"},
        "geometry":{"type":"Polygon","coordinates":[[[0,0],[1,0],[0,1]]]}}"#;
    covercert(&[
        "verify", &sites, "--region", region, "--planar", "--by", "n",
    ])
    .args(["--csv", &table, "--report", &page])
    .exits_with(0);
    let [table, page] = [table, page].map(|path| std::fs::read_to_string(path).unwrap());
    assert!(table.contains("\n\"a;=1\\u{1b}[2J\",covered,"), "{table}");
    assert!(page.contains("<title>masts.csv: covered</title>"));
    assert!(page.contains("on 1 assumption") && page.contains("assuming that `c7`"));
}
