#![no_main]

// The default hook aborts at every panic, even at one of nod's that the library contains.
libfuzzer_sys::fuzz_target!(init: std::panic::set_hook(Box::new(|_| ())), |bytes: &[u8]| {
    bankshot_fuzzing::disc(bytes);
});
