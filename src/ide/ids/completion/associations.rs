//! Materials and classifications, which only a model can name.

use super::Request;
use crate::ide::{Completion, CompletionKind::Literal};
use crate::ifc::Topic;

pub(super) fn materials(request: &Request) -> Option<Vec<Completion>> {
    Some(request.slot(&["material"], &["value"])?.offer_stock(Literal, Topic::Materials, &[]))
}

pub(super) fn systems(request: &Request) -> Option<Vec<Completion>> {
    Some(request.slot(&["classification"], &["system"])?.offer_stock(Literal, Topic::Classifications, &[]))
}

pub(super) fn codes(request: &Request) -> Option<Vec<Completion>> {
    let slot = request.slot(&["classification"], &["value"])?;
    Some(slot.offer_stock(Literal, Topic::Classifications, &[&slot.written(&["system"]).filter()]))
}
