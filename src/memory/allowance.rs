//! How much memory a run may take when nobody says.

use std::fs::read_to_string;
use std::path::Path;

/// Assumed where the system does not tell.
const UNKNOWN_MACHINE: u64 = 8 << 30;

/// Three quarters of the machine's memory, or of the container's or batch job's if that is less.
pub fn default_allowance() -> u64 {
    let machine = read_to_string("/proc/meminfo").ok().and_then(|text| total_memory(&text));
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limits = machine.into_iter().chain(group_limit(Path::new("/sys/fs/cgroup"), &groups));
    limits.min().unwrap_or(UNKNOWN_MACHINE) / 4 * 3
}

fn total_memory(meminfo: &str) -> Option<u64> {
    let line = meminfo.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// The lowest limit of this process's control groups and their ancestors, version 1 or 2.
fn group_limit(root: &Path, groups: &str) -> Option<u64> {
    let lowest = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, file) = match controllers {
            "" => ("", "memory.max"),
            "memory" => ("memory", "memory.limit_in_bytes"),
            _ => return None,
        };
        let limit = |group| read_to_string(root.join(folder).join(group).join(file)).ok();
        let ancestors = Path::new(group.trim_start_matches('/')).ancestors();
        ancestors.filter_map(|group| limit(group)?.trim().parse::<u64>().ok()).min()
    };
    groups.lines().filter_map(lowest).min()
}

/// A size as `--max-memory` takes it, rounded up.
pub fn spell_size(bytes: u64) -> String {
    match bytes {
        ..0x10_0000 => format!("{}K", bytes.div_ceil(1 << 10)),
        0x10_0000..0x1_0000_0000 => format!("{}M", bytes.div_ceil(1 << 20)),
        _ => format!("{}G", bytes.div_ceil(1 << 30)),
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_limit_on_an_ancestor_group_counts() {
        let root = tempfile::tempdir().unwrap();
        std::fs::create_dir_all(root.path().join("job/step")).unwrap();
        std::fs::write(root.path().join("job/memory.max"), "4096\n").unwrap();
        std::fs::write(root.path().join("job/step/memory.max"), "max\n").unwrap();
        assert_eq!(group_limit(root.path(), "0::/job/step\n"), Some(4096));
        assert_eq!(group_limit(root.path(), "0::/other\n"), None);
        assert_eq!(total_memory("MemTotal:   2 kB\n"), Some(2048));
    }
}
