//! Tasks on all threads, with their results in order.

use std::sync::Mutex;
use std::sync::atomic::{AtomicBool, Ordering};

use rayon::prelude::*;

/// For tasks that each take a microsecond or more.
pub(crate) fn map<'a, Item: Sync, T: Send>(
    items: &'a [Item],
    task: impl Fn(&'a Item) -> T + Sync,
) -> Vec<T> {
    numbered(items.len(), &|at| task(&items[at]))
}

/// The same for light tasks, of which a thread takes `run` at a time.
pub(crate) fn map_in_runs<'a, Item: Sync, T: Send>(
    items: &'a [Item],
    run: usize,
    task: impl Fn(&'a Item) -> T + Sync,
) -> Vec<T> {
    flat_map_runs(items, run, |run| run.iter().map(&task).collect())
}

/// What `task` makes of each run of so many items, joined.
pub(crate) fn flat_map_runs<'a, Item: Sync, T: Send>(
    items: &'a [Item],
    run: usize,
    task: impl Fn(&'a [Item]) -> Vec<T> + Sync,
) -> Vec<T> {
    if (1..=run).contains(&items.len()) {
        return task(items);
    }
    let task = |at: usize| task(&items[at * run..items.len().min((at + 1) * run)]);
    let runs = numbered(items.len().div_ceil(run), &task);
    let mut joined = Vec::with_capacity(runs.iter().map(Vec::len).sum());
    for mut run in runs {
        joined.append(&mut run);
    }
    joined
}

/// Like [`map`], but no task is begun once one has failed.
pub(crate) fn try_map<'a, Item: Sync, T: Send, E: Send>(
    items: &'a [Item],
    task: impl Fn(&'a Item) -> Result<T, E> + Sync,
) -> Result<Vec<T>, E> {
    try_numbered(items.len(), &|at| task(&items[at]))
}

/// Like [`numbered`], but no task is begun once one has failed.
pub(crate) fn try_numbered<T: Send, E: Send>(
    count: usize,
    task: &(dyn Fn(usize) -> Result<T, E> + Sync),
) -> Result<Vec<T>, E> {
    let has_failed = AtomicBool::new(false);
    let unless_failed = |at| {
        let result = (!has_failed.load(Ordering::Relaxed)).then(|| task(at))?;
        has_failed.fetch_or(result.is_err(), Ordering::Relaxed);
        Some(result)
    };
    // A task is passed over only after an error, so no short list is ever returned.
    let mut values = Vec::with_capacity(count);
    for result in numbered(count, &unless_failed) {
        values.extend(result.transpose()?);
    }
    Ok(values)
}

/// The results of the tasks numbered from 0 to `count` − 1.
pub(crate) fn numbered<T: Send>(count: usize, task: &(dyn Fn(usize) -> T + Sync)) -> Vec<T> {
    const DONE: &str = "each task has run, and none panics with its slot locked";
    let mut slots = Vec::new();
    slots.resize_with(count, || Mutex::new(None));
    for_each(count, &|at| {
        let result = task(at);
        *slots[at].lock().expect(DONE) = Some(result);
    });
    let mut results = Vec::with_capacity(count);
    for slot in slots {
        results.push(slot.into_inner().ok().flatten().expect(DONE));
    }
    results
}

/// Any task may go to another thread, since some take far longer than others.
#[inline(never)]
fn for_each(count: usize, task: &(dyn Fn(usize) + Sync)) {
    (0..count).into_par_iter().with_max_len(1).for_each(task);
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn results_keep_their_order_and_no_failure_is_lost() {
        for count in [0, 1, 7, 8, 9, 1_000] {
            let items = Vec::from_iter(0..count);
            assert_eq!(map_in_runs(&items, 4, |&item| item), items);
            for failing in [0, count / 2, count] {
                let task = |&item: &usize| if item == failing { Err(item) } else { Ok(item) };
                let expected: Result<Vec<_>, _> = items.iter().map(task).collect();
                assert_eq!(try_map(&items, task), expected);
            }
        }
    }
}
