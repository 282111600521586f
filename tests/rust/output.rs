//! Every write is whole, or leaves things as they were and says so.
#![cfg(unix)]

use crate::support::project;
use std::path::PathBuf;
use std::process::Command;

/// A new folder with a copy of an example in it, as `me.json`.
fn folder(name: &str) -> PathBuf {
    let folder = PathBuf::from(env!("CARGO_TARGET_TMPDIR")).join(name);
    let _ = std::fs::remove_dir_all(&folder);
    std::fs::create_dir_all(&folder).unwrap();
    std::fs::copy(project("examples/staged-30.json"), folder.join("me.json")).unwrap();
    folder
}

/// The exit status, standard output and standard error of a script in which `$A` is the command.
fn shell(folder: &PathBuf, script: &str) -> (i32, String, String) {
    let output = Command::new("sh")
        .args(["-c", script])
        .env("A", env!("CARGO_BIN_EXE_antlane"))
        .current_dir(folder)
        .output()
        .unwrap();
    let [out, error] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    (output.status.code().unwrap(), out, error)
}

#[test]
#[cfg(target_os = "linux")]
fn a_full_disk_fails_every_command() {
    let folder = folder("full");
    for command in [
        "solve me.json",
        "check me.json",
        "discount me.json --rates 0",
        "compare me.json --runs 1",
        "generate",
        "export me.json --format lp",
    ] {
        for json in ["", "--json"] {
            let (status, _, error) = shell(&folder, &format!("$A {command} {json} > /dev/full"));
            assert!(
                status == 2 && error.contains("Standard output: It could not be written whole"),
                "{command}: {error}"
            );
        }
    }
    assert_eq!(shell(&folder, "$A export me.json --format lp | head -c 1").0, 0);
}

#[test]
fn a_failed_export_leaves_the_old_files_and_no_others() {
    let folder = folder("failed");
    let exports = ["--format lp -o old.lp", "--format xlsx -o old.xlsx", "--format csv -o old"];
    shell(&folder, "$A generate --nodes 4 --seed 1 -o small.json");
    exports.iter().for_each(|export| assert_eq!(shell(&folder, &format!("$A export small.json {export}")).0, 0));
    let contents = || shell(&folder, "find . | sort; find . -type f | sort | xargs cksum").1;
    let before = contents();
    for (export, outcome) in exports
        .map(|export| (export, "left as it was"))
        .into_iter()
        .chain([("--format csv -o new", "No file was made")])
    {
        let (status, _, error) = shell(&folder, &format!("ulimit -f 8; $A export me.json {export}"));
        assert!(status == 2 && error.contains(outcome), "{export}: {error}");
        assert_eq!(contents(), before);
    }
}

#[test]
fn no_command_writes_over_its_input() {
    let folder = folder("input");
    shell(&folder, "ln -s me.json alias.csv; $A export me.json --format csv -o tables");
    let before = shell(&folder, "cksum me.json tables/*").1;
    for command in [
        "export me.json --format lp -o me.json",
        "export me.json --format xlsx -o ./tables/../me.json",
        "compare me.json --csv alias.csv",
        "discount me.json --bill alias.csv",
        "import tables -o tables/edges.csv",
    ] {
        let (status, _, error) = shell(&folder, &format!("$A {command}"));
        assert!(status == 2 && error.contains("also this command's input"), "{command}: {error}");
    }
    assert_eq!(shell(&folder, "cksum me.json tables/*").1, before);
}

#[test]
fn a_replaced_file_keeps_its_permissions_and_a_link_stays_one() {
    let script =
        "touch old; chmod 600 old; ln -s old link; $A generate -o link; ls -l link old | cut -c 1-10; $A check old";
    let (status, out, _) = shell(&folder("replaced"), script);
    assert!(status == 0 && out.starts_with('l') && out.contains("-rw-------"), "{out}");
}

#[test]
fn a_large_program_is_announced_and_needs_leave() {
    let folder = folder("large");
    shell(&folder, "$A generate --nodes 40 --tasks 12 --seed 1 -o large.json");
    let (status, _, error) = shell(&folder, "$A export large.json --format lp -o large.lp --max-size 1");
    assert!(status == 2 && error.contains("add --max-size") && !folder.join("large.lp").exists(), "{error}");
    let (status, _, note) = shell(&folder, "$A export large.json --format lp -o large.lp");
    let said: f64 = note.split(' ').rev().nth(1).unwrap().parse().unwrap();
    let written = folder.join("large.lp").metadata().unwrap().len() as f64 / 1e6;
    assert!(status == 0 && (0.6..1.5).contains(&(said / written)), "{note} {written}");
}

#[test]
fn a_time_limit_cuts_a_long_iteration_short() {
    let script = "$A generate --nodes 60 --tasks 600 --spread --seed 1 | $A solve - --algorithm ga --ants 10000 --time-limit 0 --json";
    let result: serde_json::Value = serde_json::from_str(&shell(&folder("limit"), script).1).unwrap();
    assert_eq!(result["iterations"], 0);
}
