//! What the operating system tells about this process's memory, and allows it.

/// The address space of a worker thread: its own stack, that for its work, and its machine code.
const THREAD_BYTES: usize = 16 << 20;

/// The bytes that the process holds or, where those cannot be read, the most that it has ever held.
pub fn resident_bytes() -> Option<usize> {
    memory_stats::memory_stats()
        .map(|stats| stats.physical_mem)
        .filter(|&bytes| bytes > 0)
        .or_else(os::peak_bytes)
}

/// How much more can be mapped, if there is a cap such as `ulimit -v` sets.
pub fn address_space_left() -> Option<usize> {
    let cap = os::address_space_cap()?;
    let mapped = memory_stats::memory_stats().map(|stats| stats.virtual_mem).filter(|&bytes| bytes > 0);
    Some(cap.saturating_sub(mapped.unwrap_or(cap / 2)))
}

/// A limit on a run's memory, lowered so that the run reaches it before its allocations fail under a cap
/// on the address space. A store that doubles is briefly held at three times its size.
pub fn affordable(max_memory: usize) -> usize {
    os::address_space_cap().map_or(max_memory, |cap| max_memory.min(cap / 4))
}

/// How many threads to work on: one a core, within a quarter of a capped address space.
pub fn threads() -> usize {
    let cores = std::thread::available_parallelism().map_or(1, usize::from);
    address_space_left().map_or(cores, |left| (left / 4 / THREAD_BYTES).clamp(1, cores))
}

/// Keeps the allocator within a capped address space. It is for `main`, before any thread starts.
pub fn fit_allocator() {
    // glibc reserves 64 MiB for the arena of each thread. The arenas get an eighth of the cap.
    const ARENA_BYTES: usize = 64 << 20;
    if let Some(cap) = os::address_space_cap() {
        os::limit_arenas(1 + cap / 8 / ARENA_BYTES);
    }
}

#[cfg(unix)]
#[allow(unsafe_code)]
mod os {
    use std::mem::MaybeUninit;

    pub fn address_space_cap() -> Option<usize> {
        let mut limit = libc::rlimit { rlim_cur: libc::RLIM_INFINITY, rlim_max: libc::RLIM_INFINITY };
        // SAFETY: the call only writes to `limit`.
        unsafe { libc::getrlimit(libc::RLIMIT_AS, &mut limit) };
        usize::try_from(limit.rlim_cur).ok().filter(|_| limit.rlim_cur != libc::RLIM_INFINITY)
    }

    pub fn peak_bytes() -> Option<usize> {
        const UNIT: usize = if cfg!(target_vendor = "apple") { 1 } else { 1024 };
        let mut usage = MaybeUninit::<libc::rusage>::zeroed();
        // SAFETY: the call only writes to `usage`, which holds nothing but integers and starts as zeros.
        let usage = unsafe {
            libc::getrusage(libc::RUSAGE_SELF, usage.as_mut_ptr());
            usage.assume_init()
        };
        usize::try_from(usage.ru_maxrss).ok().filter(|&peak| peak > 0).map(|peak| peak * UNIT)
    }

    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    pub fn limit_arenas(count: usize) {
        // SAFETY: the call takes two integers, and sets a parameter of the allocator under its lock.
        unsafe { libc::mallopt(libc::M_ARENA_MAX, count.try_into().unwrap_or(libc::c_int::MAX)) };
    }

    #[cfg(not(all(target_os = "linux", target_env = "gnu")))]
    pub fn limit_arenas(_: usize) {}
}

#[cfg(not(unix))]
mod os {
    pub fn address_space_cap() -> Option<usize> {
        None
    }

    pub fn peak_bytes() -> Option<usize> {
        None
    }

    pub fn limit_arenas(_: usize) {}
}

#[cfg(all(test, unix))]
mod tests {
    #[test]
    fn the_peak_can_stand_in_for_the_size() {
        const HELD: usize = 32 << 20;
        let held = std::hint::black_box(vec![1u8; HELD]);
        assert!((held.len()..1024 * HELD).contains(&super::os::peak_bytes().unwrap()));
    }
}
