//! "Any" and "all" over answers that may be unreadable. One that cannot change the result does not count.

use crate::ifc::{Partial, Read};

#[inline]
pub(super) fn any(answers: impl IntoIterator<Item = Read<bool>>) -> Read<bool> {
    let mut otherwise = Ok(false);
    for answer in answers {
        if answer == Ok(true) {
            return answer;
        }
        otherwise = otherwise.and(answer);
    }
    otherwise
}

#[inline]
pub(super) fn all(answers: impl IntoIterator<Item = Read<bool>>) -> Read<bool> {
    any(answers.into_iter().map(|answer| answer.map(|holds| !holds))).map(|fails| !fails)
}

/// Whether a member meets a test. One in a gap may.
pub(super) fn any_of<T: Copy>(members: &Partial<impl AsRef<[T]>>, meets: impl FnMut(T) -> Read<bool>) -> Read<bool> {
    any(members.known.as_ref().iter().copied().map(meets).chain(members.gap.map(Err)))
}

/// Whether both hold. The second is not worked out if the first settles it.
#[inline]
pub(super) fn both(first: Read<bool>, second: impl FnOnce() -> Read<bool>) -> Read<bool> {
    if first == Ok(false) { first } else { all([first, second()]) }
}
