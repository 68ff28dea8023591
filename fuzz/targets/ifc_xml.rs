#![no_main]

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| ids_lsp::fuzzing::ifc_xml(bytes));
