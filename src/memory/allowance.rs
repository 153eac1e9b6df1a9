//! How much memory a run may take when nobody says.

use std::fs::read_to_string;
use std::path::Path;

use nix::sys::resource::{RLIM_INFINITY, Resource, getrlimit};

/// Assumed where the system does not tell.
const UNKNOWN_MACHINE: u64 = 8 << 30;

/// What a thread takes of a limit on address space without using it: its stack, and its arena of `malloc`.
const RESERVED_BY_A_THREAD: u64 = 66 << 20;

/// Three quarters of the least of the machine's memory and the limits of the container, the batch
/// job and the process.
pub fn default_allowance() -> u64 {
    let machine = read_to_string("/proc/meminfo").ok().and_then(|text| total_memory(&text));
    let groups = read_to_string("/proc/self/cgroup").unwrap_or_default();
    let limits = [
        machine,
        group_limit(Path::new("/sys/fs/cgroup"), &groups),
        slurm_limit(|name| std::env::var(name).ok()?.trim().parse().ok()),
        process_limit(Resource::RLIMIT_AS).map(usable_address_space),
        process_limit(Resource::RLIMIT_DATA),
    ];
    limits.into_iter().flatten().min().unwrap_or(UNKNOWN_MACHINE) / 4 * 3
}

fn process_limit(resource: Resource) -> Option<u64> {
    let (soft, _hard) = getrlimit(resource).ok()?;
    (soft != RLIM_INFINITY).then_some(soft)
}

fn usable_address_space(limit: u64) -> u64 {
    let threads = rayon::current_num_threads() as u64 + 1;
    limit.saturating_sub(threads * RESERVED_BY_A_THREAD).max(limit / 4)
}

/// Slurm's variables are in MiB, and 0 stands for the whole node.
fn slurm_limit(variable: impl Fn(&str) -> Option<u64>) -> Option<u64> {
    let cpus = variable("SLURM_CPUS_PER_TASK").or_else(|| variable("SLURM_CPUS_ON_NODE")).unwrap_or(1);
    let by_cpu = || Some(variable("SLURM_MEM_PER_CPU")?.saturating_mul(cpus));
    let mebibytes = variable("SLURM_MEM_PER_NODE").or_else(by_cpu).filter(|&mebibytes| mebibytes > 0)?;
    Some(mebibytes.saturating_mul(1 << 20))
}

fn total_memory(meminfo: &str) -> Option<u64> {
    let line = meminfo.lines().find_map(|line| line.strip_prefix("MemTotal:"))?;
    Some(line.split_whitespace().next()?.parse::<u64>().ok()? << 10)
}

/// The lowest limit of this process's control groups and their ancestors, version 1 or 2.
fn group_limit(root: &Path, groups: &str) -> Option<u64> {
    let lowest = |line: &str| {
        let (controllers, group) = line.split_once(':')?.1.split_once(':')?;
        let (folder, files): (_, &[&str]) = match controllers {
            "" => ("", &["memory.max", "memory.high"]),
            "memory" => ("memory", &["memory.limit_in_bytes"]),
            _ => return None,
        };

        let ancestors = Path::new(group.trim_start_matches('/')).ancestors();
        let paths = ancestors
            .flat_map(|group| files.iter().map(move |file| root.join(folder).join(group).join(file)));
        paths.filter_map(|path| read_to_string(path).ok()?.trim().parse::<u64>().ok()).min()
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
        std::fs::write(root.path().join("job/step/memory.high"), "1024\n").unwrap();
        assert_eq!(group_limit(root.path(), "0::/job/step\n"), Some(1024));
    }

    #[test]
    fn slurm_grants_memory_by_node_or_by_cpu() {
        let limit = |set: &[(&str, u64)]| slurm_limit(|name| Some(set.iter().find(|pair| pair.0 == name)?.1));
        assert_eq!(limit(&[("SLURM_MEM_PER_NODE", 3)]), Some(3 << 20));
        assert_eq!(limit(&[("SLURM_MEM_PER_CPU", 3), ("SLURM_CPUS_PER_TASK", 4)]), Some(12 << 20));
        assert_eq!([limit(&[("SLURM_MEM_PER_NODE", 0)]), limit(&[])], [None, None]);
    }
}
