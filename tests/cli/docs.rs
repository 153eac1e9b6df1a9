//! The docs' examples. In a `console` block, a line that starts with `$` is a command, and the
//! lines below it are all that it prints.

use crate::{Shell, project};

#[test]
fn every_example_prints_what_the_docs_say() {
    let pages = std::fs::read_dir(project().join("docs")).unwrap().map(|entry| entry.unwrap().path());
    let mut examples = 0;
    for page in pages
        .filter(|path| path.extension().is_some_and(|ending| ending == "md"))
        .chain([project().join("README.md")])
    {
        let (shell, text) = (Shell::new(), std::fs::read_to_string(&page).unwrap().replace("\\\n", ""));
        for block in text.split("```console").skip(1).map(|rest| rest.split("```").next().unwrap()) {
            for example in block.trim_end().split("\n$ ").skip(1) {
                let (command, expected) = example.split_once('\n').unwrap_or((example, ""));
                let (status, output, _) = shell
                    .run(&format!("exec 2>&1; {}", command.replace("cargo run --release --", "dnasift")));
                assert_eq!(output.trim_end(), expected, "{}: {command}", page.display());
                assert_eq!(status != 0, expected.starts_with("error:"), "{command}");
                examples += 1;
            }
        }
    }
    assert!(examples >= 20);
}
