//! The binary's allocator: mimalloc for small blocks, and the system's for large ones.
//!
//! Analyses and protocol messages are many small blocks, for which mimalloc is much faster. But it holds on to larger
//! ones for each thread, which would take a check to 2.5 times the size of its model.

#![expect(unsafe_code, reason = "the allocator's trait is unsafe")]

use std::alloc::{GlobalAlloc, Layout, System};

use mimalloc::MiMalloc;

const LARGE: usize = 2 << 10;

pub struct BySize;

// SAFETY: a block's size decides which allocator owns it, and callers always state that size.
unsafe impl GlobalAlloc for BySize {
    #[inline]
    unsafe fn alloc(&self, layout: Layout) -> *mut u8 {
        unsafe { if layout.size() < LARGE { MiMalloc.alloc(layout) } else { advised(System.alloc(layout), layout) } }
    }

    #[inline]
    unsafe fn alloc_zeroed(&self, layout: Layout) -> *mut u8 {
        unsafe {
            if layout.size() < LARGE {
                MiMalloc.alloc_zeroed(layout)
            } else {
                advised(System.alloc_zeroed(layout), layout)
            }
        }
    }

    #[inline]
    unsafe fn dealloc(&self, block: *mut u8, layout: Layout) {
        unsafe { if layout.size() < LARGE { MiMalloc.dealloc(block, layout) } else { System.dealloc(block, layout) } }
    }

    unsafe fn realloc(&self, block: *mut u8, old: Layout, size: usize) -> *mut u8 {
        unsafe {
            match (old.size() < LARGE, size < LARGE) {
                (true, true) => MiMalloc.realloc(block, old, size),
                (false, false) => System.realloc(block, old, size),
                _ => {
                    let moved = self.alloc(Layout::from_size_align_unchecked(size, old.align()));
                    if !moved.is_null() {
                        moved.copy_from_nonoverlapping(block, old.size().min(size));
                        self.dealloc(block, old);
                    }
                    moved
                }
            }
        }
    }
}

/// Has the GNU C library give blocks of 2 MB back to the system. Left alone, it raises that threshold with each
/// one that is freed, and a server that reloads a model grows by half.
pub fn prepare() {
    // SAFETY: both settings take a plain integer, and no other thread runs yet.
    #[cfg(all(target_os = "linux", target_env = "gnu"))]
    unsafe {
        libc::mallopt(libc::M_MMAP_THRESHOLD, 2 << 20);
        libc::mallopt(libc::M_TRIM_THRESHOLD, 4 << 20);
    }
}

/// Asks for large pages under a new block. Faulting in small ones takes longer than reading a model into them.
#[cfg(target_os = "linux")]
fn advised(block: *mut u8, layout: Layout) -> *mut u8 {
    const LARGE_PAGE: usize = 2 << 20;
    let skipped = block.align_offset(LARGE_PAGE);
    let length = layout.size().saturating_sub(skipped) / LARGE_PAGE * LARGE_PAGE;
    if length > 0 && !block.is_null() {
        // SAFETY: the range lies in the block, and this advice changes no content. If it fails, small pages are used.
        unsafe { libc::madvise(block.add(skipped).cast(), length, libc::MADV_HUGEPAGE) };
    }
    block
}

#[cfg(not(target_os = "linux"))]
fn advised(block: *mut u8, _: Layout) -> *mut u8 {
    block
}

#[cfg(test)]
mod tests {
    #[test]
    fn a_block_keeps_its_content_as_it_passes_between_the_allocators() {
        let mut numbers = Vec::new();
        (0..1_000_000).for_each(|number| numbers.push(number));
        assert!(numbers.iter().copied().eq(0..1_000_000));
        numbers.truncate(3);
        numbers.shrink_to_fit();
        assert_eq!(numbers, [0, 1, 2]);
    }
}
