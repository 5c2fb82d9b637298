// Written by generate.py from a release's public interface. Do not edit it.

use bankshot_formats::archive as _;

use bankshot_formats::archive::BlockTable as _;
const _: () = { fn check(it: bankshot_formats::archive::BlockTable) -> *const bankshot_formats::archive::Compression { &raw const it.compression } };
const _: () = { fn check(it: bankshot_formats::archive::BlockTable) -> *const std::vec::Vec<u8> { &raw const it.stored } };
const _: () = { fn check(it: bankshot_formats::archive::BlockTable) -> *const usize { &raw const it.size } };
const _: for<'this> fn(&'this bankshot_formats::archive::BlockTable, std::option::Option<&[u8]>) -> bankshot_formats::Result<()> = bankshot_formats::archive::BlockTable::check;
const _: () = { fn check(it: &bankshot_formats::archive::BlockTable) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::archive::Compression as _;
const _: () = { fn check(it: bankshot_formats::archive::Compression) { match it { bankshot_formats::archive::Compression::None { .. } => {} bankshot_formats::archive::Compression::Bzip2 { .. } => {} bankshot_formats::archive::Compression::Lzma { .. } => {} bankshot_formats::archive::Compression::Lzma2 { .. } => {} bankshot_formats::archive::Compression::Zstandard { .. } => {} } } };
const _: fn() -> bankshot_formats::archive::Compression = || bankshot_formats::archive::Compression::None;
const _: fn() -> bankshot_formats::archive::Compression = || bankshot_formats::archive::Compression::Bzip2;
const _: fn(std::vec::Vec<u8>) -> bankshot_formats::archive::Compression = |_0| bankshot_formats::archive::Compression::Lzma(_0);
const _: fn(std::vec::Vec<u8>) -> bankshot_formats::archive::Compression = |_0| bankshot_formats::archive::Compression::Lzma2(_0);
const _: fn() -> bankshot_formats::archive::Compression = || bankshot_formats::archive::Compression::Zstandard;
const _: () = { fn check(it: &bankshot_formats::archive::Compression) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::archive::Container as _;
const _: fn(u64, usize, std::option::Option<bankshot_formats::archive::BlockTable>) -> bankshot_formats::archive::Container = |_0, _1, _2| bankshot_formats::archive::Container { length: _0, block_size: _1, block_table: _2 };
const _: () = { fn check<S: std::io::Read + std::io::Seek>(_0: &mut bankshot_formats::archive::Window<'_, S>) -> bankshot_formats::Result<std::option::Option<bankshot_formats::archive::Container>> { bankshot_formats::archive::Container::of(_0) } };
const _: () = { fn check(it: &bankshot_formats::archive::Container) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::archive::LARGEST_BLOCK as _;
const _: usize = bankshot_formats::archive::LARGEST_BLOCK;

use bankshot_formats::archive::DiscFile as _;
const _: fn(std::string::String, std::ops::Range<u64>) -> bankshot_formats::archive::DiscFile = |_0, _1| bankshot_formats::archive::DiscFile { name: _0, extent: _1 };
const _: () = { fn check(it: &bankshot_formats::archive::DiscFile) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::archive::disc_files as _;
const _: () = { fn check<S: std::io::Read + std::io::Seek>(_0: &mut bankshot_formats::archive::Window<'_, S>) -> bankshot_formats::Result<std::vec::Vec<bankshot_formats::archive::DiscFile>> { bankshot_formats::archive::disc_files(_0) } };

use bankshot_formats::archive::Resource as _;
const _: () = { fn check(it: bankshot_formats::archive::Resource) -> *const bankshot_formats::archive::ResourceKind { &raw const it.kind } };
const _: () = { fn check(it: bankshot_formats::archive::Resource) -> *const u32 { &raw const it.id } };
const _: () = { fn check(it: bankshot_formats::archive::Resource) -> *const std::option::Option<std::string::String> { &raw const it.name } };
const _: () = { fn check(it: bankshot_formats::archive::Resource) -> *const usize { &raw const it.stored_size } };
const _: () = { fn check(it: bankshot_formats::archive::Resource) -> *const usize { &raw const it.cost } };
const _: () = { fn check<'this, S: std::io::Read + std::io::Seek>(_0: &'this bankshot_formats::archive::Resource, _1: &mut bankshot_formats::archive::Window<'_, S>) -> bankshot_formats::Result<std::vec::Vec<u8>> { bankshot_formats::archive::Resource::read(_0, _1) } };
const _: () = { fn check(it: &bankshot_formats::archive::Resource) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::archive::ResourceKind as _;
const _: () = { fn check(it: bankshot_formats::archive::ResourceKind) { match it { bankshot_formats::archive::ResourceKind::Bank { .. } => {} bankshot_formats::archive::ResourceKind::Song { .. } => {} } } };
const _: () = assert!(bankshot_formats::archive::ResourceKind::Bank as isize == 0);
const _: () = assert!(bankshot_formats::archive::ResourceKind::Song as isize == 1);
const _: () = { fn check(it: &bankshot_formats::archive::ResourceKind) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::hash::Hash + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::archive::is_pak as _;
const _: fn(&[u8]) -> bool = bankshot_formats::archive::is_pak;

use bankshot_formats::archive::pak_resources as _;
const _: () = { fn check<S: std::io::Read + std::io::Seek>(_0: &mut bankshot_formats::archive::Window<'_, S>) -> bankshot_formats::Result<std::vec::Vec<bankshot_formats::archive::Resource>> { bankshot_formats::archive::pak_resources(_0) } };

use bankshot_formats::archive::Window as _;
const _: () = { fn check<'a, S: std::io::Read + std::io::Seek>(_0: &'a mut S, _1: std::ops::Range<u64>) -> bankshot_formats::archive::Window<'a, S> { bankshot_formats::archive::Window::new(_0, _1) } };
const _: () = { fn check<'this, 'a, S: std::io::Read + std::io::Seek>(_0: &'this mut bankshot_formats::archive::Window<'a, S>, _1: usize, _2: usize, _3: &str) -> bankshot_formats::Result<std::vec::Vec<u8>> { bankshot_formats::archive::Window::read(_0, _1, _2, _3) } };
const _: () = { fn check<'a, S: std::marker::Send>(it: &bankshot_formats::archive::Window<'a, S>) { fn has<'a, T: std::marker::Send>(_: &T) {} has(it) } };
const _: () = { fn check<'a, S: std::marker::Sync>(it: &bankshot_formats::archive::Window<'a, S>) { fn has<'a, T: std::marker::Sync>(_: &T) {} has(it) } };
const _: () = { fn check<'a, S>(it: &bankshot_formats::archive::Window<'a, S>) { fn has<'a, T: std::marker::Unpin>(_: &T) {} has(it) } };
const _: () = { fn check<'a, S: std::panic::RefUnwindSafe>(it: &bankshot_formats::archive::Window<'a, S>) { fn has<'a, T: std::panic::RefUnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank as _;

use bankshot_formats::bank::listing as _;

use bankshot_formats::bank::listing::Line as _;
const _: fn(&'static str, std::string::String) -> bankshot_formats::bank::listing::Line = |_0, _1| bankshot_formats::bank::listing::Line { name: _0, description: _1 };
const _: fn(bankshot_formats::bank::Command) -> bankshot_formats::bank::listing::Line = bankshot_formats::bank::listing::Line::new;
const _: () = { fn check(it: &bankshot_formats::bank::listing::Line) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::writer as _;

use bankshot_formats::bank::writer::Recording as _;
const _: fn(std::vec::Vec<i16>, u32, u8, bankshot_formats::bank::SampleFormat, std::option::Option<std::ops::Range<usize>>) -> bankshot_formats::bank::writer::Recording = |_0, _1, _2, _3, _4| bankshot_formats::bank::writer::Recording { pcm: _0, rate_hz: _1, root_key: _2, format: _3, loop_range: _4 };
const _: fn(std::vec::Vec<i16>) -> bankshot_formats::bank::writer::Recording = bankshot_formats::bank::writer::Recording::new;
const _: fn(bankshot_formats::bank::writer::Recording, usize) -> bankshot_formats::bank::writer::Recording = bankshot_formats::bank::writer::Recording::looped_from;
const _: fn(bankshot_formats::bank::writer::Recording, bankshot_formats::bank::SampleFormat) -> bankshot_formats::bank::writer::Recording = bankshot_formats::bank::writer::Recording::stored_as;
const _: () = { fn check(it: &bankshot_formats::bank::writer::Recording) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::writer::real_size_bank as _;
const _: fn() -> bankshot_formats::bank::writer::BankWriter = bankshot_formats::bank::writer::real_size_bank;

use bankshot_formats::bank::writer::BankWriter as _;
const _: fn(std::string::String, bankshot_formats::bank::Runtime, bankshot_formats::bank::Pool, std::vec::Vec<bankshot_formats::bank::Group>, std::collections::BTreeMap<u16, bankshot_formats::bank::writer::Recording>) -> bankshot_formats::bank::writer::BankWriter = |_0, _1, _2, _3, _4| bankshot_formats::bank::writer::BankWriter { name: _0, runtime: _1, pool: _2, groups: _3, samples: _4 };
const _: fn(&str) -> bankshot_formats::bank::writer::BankWriter = bankshot_formats::bank::writer::BankWriter::new;
const _: for<'this> fn(&'this mut bankshot_formats::bank::writer::BankWriter, bankshot_formats::bank::writer::Recording) -> u16 = bankshot_formats::bank::writer::BankWriter::add_sample;
const _: for<'this> fn(&'this mut bankshot_formats::bank::writer::BankWriter, bankshot_formats::bank::Table) -> u16 = bankshot_formats::bank::writer::BankWriter::add_table;
const _: () = { fn check<'this>(_0: &'this mut bankshot_formats::bank::writer::BankWriter, _1: impl std::iter::IntoIterator<Item = bankshot_formats::bank::Command>) -> bankshot_formats::bank::ObjectId { bankshot_formats::bank::writer::BankWriter::add_macro(_0, _1) } };
const _: () = { fn check<'this>(_0: &'this mut bankshot_formats::bank::writer::BankWriter, _1: impl std::iter::IntoIterator<Item = (u8, bankshot_formats::bank::KeymapEntry)>) -> bankshot_formats::bank::ObjectId { bankshot_formats::bank::writer::BankWriter::add_keymap(_0, _1) } };
const _: () = { fn check<'this>(_0: &'this mut bankshot_formats::bank::writer::BankWriter, _1: impl std::iter::IntoIterator<Item = bankshot_formats::bank::LayerEntry>) -> bankshot_formats::bank::ObjectId { bankshot_formats::bank::writer::BankWriter::add_layer(_0, _1) } };
const _: for<'this> fn(&'this mut bankshot_formats::bank::writer::BankWriter, bankshot_formats::bank::SongGroup) -> u16 = bankshot_formats::bank::writer::BankWriter::add_song_group;
const _: () = { fn check<'this>(_0: &'this mut bankshot_formats::bank::writer::BankWriter, _1: impl std::iter::IntoIterator<Item = bankshot_formats::bank::Effect>) -> u16 { bankshot_formats::bank::writer::BankWriter::add_effect_group(_0, _1) } };
const _: for<'this> fn(&'this bankshot_formats::bank::writer::BankWriter) -> [std::vec::Vec<u8>; 4] = bankshot_formats::bank::writer::BankWriter::to_raw_set;
const _: for<'this> fn(&'this bankshot_formats::bank::writer::BankWriter) -> std::vec::Vec<u8> = bankshot_formats::bank::writer::BankWriter::to_agsc;
const _: () = { fn check(it: &bankshot_formats::bank::writer::BankWriter) { fn has<T: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Chunks as _;
const _: () = { fn check<'a>(_0: &str, _1: [&'a [u8]; 4]) -> bankshot_formats::bank::Chunks<'a> { bankshot_formats::bank::Chunks::from_raw_set(_0, _1) } };
const _: () = { fn check<'a>(_0: &'a [u8]) -> bankshot_formats::Result<bankshot_formats::bank::Chunks<'a>> { bankshot_formats::bank::Chunks::from_agsc(_0) } };
const _: () = { fn check<'this, 'a>(_0: &'this bankshot_formats::bank::Chunks<'a>) -> &'this str { bankshot_formats::bank::Chunks::name(_0) } };
const _: () = { fn check<'this, 'a>(_0: &'this bankshot_formats::bank::Chunks<'a>) -> std::vec::Vec<u8> { bankshot_formats::bank::Chunks::to_agsc(_0) } };
const _: () = { fn check<'a>(it: &bankshot_formats::bank::Chunks<'a>) { fn has<'a, T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::is_agsc as _;
const _: fn(&[u8]) -> bool = bankshot_formats::bank::is_agsc;

use bankshot_formats::bank::Command as _;
const _: fn([u8; 8]) -> bankshot_formats::bank::Command = |_0| bankshot_formats::bank::Command(_0);
const _: u16 = bankshot_formats::bank::Command::FOR_EVER;
const _: u16 = bankshot_formats::bank::Command::NO_CURVE;
const _: fn(bankshot_formats::bank::Command) -> [u8; 8] = bankshot_formats::bank::Command::to_file;
const _: fn(bankshot_formats::bank::Command) -> std::option::Option<bankshot_formats::bank::Opcode> = bankshot_formats::bank::Command::opcode;
const _: fn(bankshot_formats::bank::Command, usize) -> u8 = bankshot_formats::bank::Command::byte;
const _: fn(bankshot_formats::bank::Command, usize) -> i8 = bankshot_formats::bank::Command::signed_byte;
const _: fn(bankshot_formats::bank::Command, usize) -> u16 = bankshot_formats::bank::Command::word;
const _: fn(bankshot_formats::bank::Command, usize) -> i16 = bankshot_formats::bank::Command::signed_word;
const _: fn(bankshot_formats::bank::Command, usize) -> u32 = bankshot_formats::bank::Command::long;
const _: fn(bankshot_formats::bank::Command, usize) -> bool = bankshot_formats::bank::Command::flag;
const _: fn(bankshot_formats::bank::Command, usize) -> bool = bankshot_formats::bank::Command::low_bit;
const _: fn(bankshot_formats::bank::Opcode) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::new;
const _: fn(bankshot_formats::bank::Command, usize, u8) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::with_byte;
const _: fn(bankshot_formats::bank::Command, usize, i8) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::with_signed_byte;
const _: fn(bankshot_formats::bank::Command, usize, u16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::with_word;
const _: fn(bankshot_formats::bank::Command, usize, i16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::with_signed_word;
const _: fn(bankshot_formats::bank::Command, u16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::with_ms;
const _: fn(bankshot_formats::bank::Command, bankshot_formats::bank::ObjectId) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::with_target;
const _: fn(u16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::start_sample;
const _: fn(u16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::linear_adsr;
const _: fn(u16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::dls_adsr;
const _: fn() -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::controller_adsr;
const _: fn(u8) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::scale_volume;
const _: fn(i8, u16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::vibrato;
const _: fn(u16) -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::wait_ms;
const _: fn() -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::wait_for_key_off;
const _: fn() -> bankshot_formats::bank::Command = bankshot_formats::bank::Command::wait_for_sample_end;
const _: fn() -> [bankshot_formats::bank::Command; 4] = bankshot_formats::bank::Command::hold_and_release;
const _: fn(u16) -> std::vec::Vec<bankshot_formats::bank::Command> = bankshot_formats::bank::Command::held_note;
const _: fn(u16) -> std::vec::Vec<bankshot_formats::bank::Command> = bankshot_formats::bank::Command::one_shot;
const _: () = { fn check(it: &bankshot_formats::bank::Command) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Opcode as _;
const _: () = { fn check(it: bankshot_formats::bank::Opcode) { match it { bankshot_formats::bank::Opcode::End { .. } => {} bankshot_formats::bank::Opcode::Stop { .. } => {} bankshot_formats::bank::Opcode::SplitKey { .. } => {} bankshot_formats::bank::Opcode::SplitVelocity { .. } => {} bankshot_formats::bank::Opcode::WaitTicks { .. } => {} bankshot_formats::bank::Opcode::Loop { .. } => {} bankshot_formats::bank::Opcode::Goto { .. } => {} bankshot_formats::bank::Opcode::WaitMs { .. } => {} bankshot_formats::bank::Opcode::PlayMacro { .. } => {} bankshot_formats::bank::Opcode::SendKeyOff { .. } => {} bankshot_formats::bank::Opcode::SplitModulation { .. } => {} bankshot_formats::bank::Opcode::PianoPan { .. } => {} bankshot_formats::bank::Opcode::SetAdsr { .. } => {} bankshot_formats::bank::Opcode::ScaleVolume { .. } => {} bankshot_formats::bank::Opcode::Panning { .. } => {} bankshot_formats::bank::Opcode::Envelope { .. } => {} bankshot_formats::bank::Opcode::StartSample { .. } => {} bankshot_formats::bank::Opcode::StopSample { .. } => {} bankshot_formats::bank::Opcode::KeyOff { .. } => {} bankshot_formats::bank::Opcode::SplitRandom { .. } => {} bankshot_formats::bank::Opcode::FadeIn { .. } => {} bankshot_formats::bank::Opcode::Spanning { .. } => {} bankshot_formats::bank::Opcode::SetAdsrFromControllers { .. } => {} bankshot_formats::bank::Opcode::RandomNote { .. } => {} bankshot_formats::bank::Opcode::AddNote { .. } => {} bankshot_formats::bank::Opcode::SetNote { .. } => {} bankshot_formats::bank::Opcode::LastNote { .. } => {} bankshot_formats::bank::Opcode::Portamento { .. } => {} bankshot_formats::bank::Opcode::Vibrato { .. } => {} bankshot_formats::bank::Opcode::PitchSweep1 { .. } => {} bankshot_formats::bank::Opcode::PitchSweep2 { .. } => {} bankshot_formats::bank::Opcode::SetPitch { .. } => {} bankshot_formats::bank::Opcode::SetPitchAdsr { .. } => {} bankshot_formats::bank::Opcode::ScaleVolumeDls { .. } => {} bankshot_formats::bank::Opcode::WheelVibratoRange { .. } => {} bankshot_formats::bank::Opcode::SetupTremolo { .. } => {} bankshot_formats::bank::Opcode::Return { .. } => {} bankshot_formats::bank::Opcode::Gosub { .. } => {} bankshot_formats::bank::Opcode::Trap { .. } => {} bankshot_formats::bank::Opcode::Untrap { .. } => {} bankshot_formats::bank::Opcode::SendMessage { .. } => {} bankshot_formats::bank::Opcode::GetMessage { .. } => {} bankshot_formats::bank::Opcode::GetHandle { .. } => {} bankshot_formats::bank::Opcode::AddAge { .. } => {} bankshot_formats::bank::Opcode::SetAge { .. } => {} bankshot_formats::bank::Opcode::SendFlag { .. } => {} bankshot_formats::bank::Opcode::BendRange { .. } => {} bankshot_formats::bank::Opcode::ScaleReverb { .. } => {} bankshot_formats::bank::Opcode::BendAfterKeyOff { .. } => {} bankshot_formats::bank::Opcode::SetPriority { .. } => {} bankshot_formats::bank::Opcode::AddPriority { .. } => {} bankshot_formats::bank::Opcode::AgeSpeed { .. } => {} bankshot_formats::bank::Opcode::AgeFromVolume { .. } => {} bankshot_formats::bank::Opcode::SelectVolume { .. } => {} bankshot_formats::bank::Opcode::SelectPan { .. } => {} bankshot_formats::bank::Opcode::SelectBend { .. } => {} bankshot_formats::bank::Opcode::SelectModulation { .. } => {} bankshot_formats::bank::Opcode::SelectPedal { .. } => {} bankshot_formats::bank::Opcode::SelectPortamento { .. } => {} bankshot_formats::bank::Opcode::SelectPostA { .. } => {} bankshot_formats::bank::Opcode::SelectSpan { .. } => {} bankshot_formats::bank::Opcode::SelectDoppler { .. } => {} bankshot_formats::bank::Opcode::SelectTremolo { .. } => {} bankshot_formats::bank::Opcode::SelectPreA { .. } => {} bankshot_formats::bank::Opcode::SelectPreB { .. } => {} bankshot_formats::bank::Opcode::SelectPostB { .. } => {} bankshot_formats::bank::Opcode::SelectAuxAParameter { .. } => {} bankshot_formats::bank::Opcode::SelectAuxBParameter { .. } => {} bankshot_formats::bank::Opcode::SetupLfo { .. } => {} bankshot_formats::bank::Opcode::SelectMode { .. } => {} bankshot_formats::bank::Opcode::SetKeyGroup { .. } => {} bankshot_formats::bank::Opcode::SelectConverter { .. } => {} bankshot_formats::bank::Opcode::SelectCutoff { .. } => {} bankshot_formats::bank::Opcode::SelectFilterSwitch { .. } => {} bankshot_formats::bank::Opcode::Add { .. } => {} bankshot_formats::bank::Opcode::Subtract { .. } => {} bankshot_formats::bank::Opcode::Multiply { .. } => {} bankshot_formats::bank::Opcode::Divide { .. } => {} bankshot_formats::bank::Opcode::AddValue { .. } => {} bankshot_formats::bank::Opcode::SetVariable { .. } => {} bankshot_formats::bank::Opcode::IfEqual { .. } => {} bankshot_formats::bank::Opcode::IfLess { .. } => {} } } };
const _: () = assert!(bankshot_formats::bank::Opcode::End as isize == 0);
const _: () = assert!(bankshot_formats::bank::Opcode::Stop as isize == 1);
const _: () = assert!(bankshot_formats::bank::Opcode::SplitKey as isize == 2);
const _: () = assert!(bankshot_formats::bank::Opcode::SplitVelocity as isize == 3);
const _: () = assert!(bankshot_formats::bank::Opcode::WaitTicks as isize == 4);
const _: () = assert!(bankshot_formats::bank::Opcode::Loop as isize == 5);
const _: () = assert!(bankshot_formats::bank::Opcode::Goto as isize == 6);
const _: () = assert!(bankshot_formats::bank::Opcode::WaitMs as isize == 7);
const _: () = assert!(bankshot_formats::bank::Opcode::PlayMacro as isize == 8);
const _: () = assert!(bankshot_formats::bank::Opcode::SendKeyOff as isize == 9);
const _: () = assert!(bankshot_formats::bank::Opcode::SplitModulation as isize == 10);
const _: () = assert!(bankshot_formats::bank::Opcode::PianoPan as isize == 11);
const _: () = assert!(bankshot_formats::bank::Opcode::SetAdsr as isize == 12);
const _: () = assert!(bankshot_formats::bank::Opcode::ScaleVolume as isize == 13);
const _: () = assert!(bankshot_formats::bank::Opcode::Panning as isize == 14);
const _: () = assert!(bankshot_formats::bank::Opcode::Envelope as isize == 15);
const _: () = assert!(bankshot_formats::bank::Opcode::StartSample as isize == 16);
const _: () = assert!(bankshot_formats::bank::Opcode::StopSample as isize == 17);
const _: () = assert!(bankshot_formats::bank::Opcode::KeyOff as isize == 18);
const _: () = assert!(bankshot_formats::bank::Opcode::SplitRandom as isize == 19);
const _: () = assert!(bankshot_formats::bank::Opcode::FadeIn as isize == 20);
const _: () = assert!(bankshot_formats::bank::Opcode::Spanning as isize == 21);
const _: () = assert!(bankshot_formats::bank::Opcode::SetAdsrFromControllers as isize == 22);
const _: () = assert!(bankshot_formats::bank::Opcode::RandomNote as isize == 23);
const _: () = assert!(bankshot_formats::bank::Opcode::AddNote as isize == 24);
const _: () = assert!(bankshot_formats::bank::Opcode::SetNote as isize == 25);
const _: () = assert!(bankshot_formats::bank::Opcode::LastNote as isize == 26);
const _: () = assert!(bankshot_formats::bank::Opcode::Portamento as isize == 27);
const _: () = assert!(bankshot_formats::bank::Opcode::Vibrato as isize == 28);
const _: () = assert!(bankshot_formats::bank::Opcode::PitchSweep1 as isize == 29);
const _: () = assert!(bankshot_formats::bank::Opcode::PitchSweep2 as isize == 30);
const _: () = assert!(bankshot_formats::bank::Opcode::SetPitch as isize == 31);
const _: () = assert!(bankshot_formats::bank::Opcode::SetPitchAdsr as isize == 32);
const _: () = assert!(bankshot_formats::bank::Opcode::ScaleVolumeDls as isize == 33);
const _: () = assert!(bankshot_formats::bank::Opcode::WheelVibratoRange as isize == 34);
const _: () = assert!(bankshot_formats::bank::Opcode::SetupTremolo as isize == 35);
const _: () = assert!(bankshot_formats::bank::Opcode::Return as isize == 36);
const _: () = assert!(bankshot_formats::bank::Opcode::Gosub as isize == 37);
const _: () = assert!(bankshot_formats::bank::Opcode::Trap as isize == 40);
const _: () = assert!(bankshot_formats::bank::Opcode::Untrap as isize == 41);
const _: () = assert!(bankshot_formats::bank::Opcode::SendMessage as isize == 42);
const _: () = assert!(bankshot_formats::bank::Opcode::GetMessage as isize == 43);
const _: () = assert!(bankshot_formats::bank::Opcode::GetHandle as isize == 44);
const _: () = assert!(bankshot_formats::bank::Opcode::AddAge as isize == 48);
const _: () = assert!(bankshot_formats::bank::Opcode::SetAge as isize == 49);
const _: () = assert!(bankshot_formats::bank::Opcode::SendFlag as isize == 50);
const _: () = assert!(bankshot_formats::bank::Opcode::BendRange as isize == 51);
const _: () = assert!(bankshot_formats::bank::Opcode::ScaleReverb as isize == 52);
const _: () = assert!(bankshot_formats::bank::Opcode::BendAfterKeyOff as isize == 53);
const _: () = assert!(bankshot_formats::bank::Opcode::SetPriority as isize == 54);
const _: () = assert!(bankshot_formats::bank::Opcode::AddPriority as isize == 55);
const _: () = assert!(bankshot_formats::bank::Opcode::AgeSpeed as isize == 56);
const _: () = assert!(bankshot_formats::bank::Opcode::AgeFromVolume as isize == 57);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectVolume as isize == 64);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectPan as isize == 65);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectBend as isize == 66);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectModulation as isize == 67);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectPedal as isize == 68);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectPortamento as isize == 69);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectPostA as isize == 70);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectSpan as isize == 71);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectDoppler as isize == 72);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectTremolo as isize == 73);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectPreA as isize == 74);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectPreB as isize == 75);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectPostB as isize == 76);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectAuxAParameter as isize == 77);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectAuxBParameter as isize == 78);
const _: () = assert!(bankshot_formats::bank::Opcode::SetupLfo as isize == 80);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectMode as isize == 88);
const _: () = assert!(bankshot_formats::bank::Opcode::SetKeyGroup as isize == 89);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectConverter as isize == 90);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectCutoff as isize == 94);
const _: () = assert!(bankshot_formats::bank::Opcode::SelectFilterSwitch as isize == 95);
const _: () = assert!(bankshot_formats::bank::Opcode::Add as isize == 96);
const _: () = assert!(bankshot_formats::bank::Opcode::Subtract as isize == 97);
const _: () = assert!(bankshot_formats::bank::Opcode::Multiply as isize == 98);
const _: () = assert!(bankshot_formats::bank::Opcode::Divide as isize == 99);
const _: () = assert!(bankshot_formats::bank::Opcode::AddValue as isize == 100);
const _: () = assert!(bankshot_formats::bank::Opcode::SetVariable as isize == 101);
const _: () = assert!(bankshot_formats::bank::Opcode::IfEqual as isize == 112);
const _: () = assert!(bankshot_formats::bank::Opcode::IfLess as isize == 113);
const _: fn(bankshot_formats::bank::Opcode) -> &'static str = bankshot_formats::bank::Opcode::name;
const _: () = { fn check(it: &bankshot_formats::bank::Opcode) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::KeymapEntry as _;
const _: fn(bankshot_formats::bank::ObjectId, i8, u8, i16) -> bankshot_formats::bank::KeymapEntry = |_0, _1, _2, _3| bankshot_formats::bank::KeymapEntry { object: _0, transpose: _1, pan: _2, priority_offset: _3 };
const _: fn(bankshot_formats::bank::ObjectId) -> bankshot_formats::bank::KeymapEntry = bankshot_formats::bank::KeymapEntry::new;
const _: () = { fn check(it: &bankshot_formats::bank::KeymapEntry) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::LayerEntry as _;
const _: fn(bankshot_formats::bank::ObjectId, u8, u8, i8, u8, i16, u8) -> bankshot_formats::bank::LayerEntry = |_0, _1, _2, _3, _4, _5, _6| bankshot_formats::bank::LayerEntry { object: _0, lowest_key: _1, highest_key: _2, transpose: _3, volume: _4, priority_offset: _5, pan: _6 };
const _: fn(bankshot_formats::bank::ObjectId) -> bankshot_formats::bank::LayerEntry = bankshot_formats::bank::LayerEntry::new;
const _: () = { fn check(it: &bankshot_formats::bank::LayerEntry) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::ObjectId as _;
const _: fn(u16) -> bankshot_formats::bank::ObjectId = |_0| bankshot_formats::bank::ObjectId(_0);
const _: fn(bankshot_formats::bank::ObjectId) -> bankshot_formats::bank::ObjectKind = bankshot_formats::bank::ObjectId::kind;
const _: () = { fn check(it: &bankshot_formats::bank::ObjectId) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::Ord + std::cmp::PartialEq + std::cmp::PartialOrd + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::ObjectKind as _;
const _: () = { fn check(it: bankshot_formats::bank::ObjectKind) { match it { bankshot_formats::bank::ObjectKind::Macro { .. } => {} bankshot_formats::bank::ObjectKind::Keymap { .. } => {} bankshot_formats::bank::ObjectKind::Layer { .. } => {} bankshot_formats::bank::ObjectKind::Nothing { .. } => {} } } };
const _: () = assert!(bankshot_formats::bank::ObjectKind::Macro as isize == 0);
const _: () = assert!(bankshot_formats::bank::ObjectKind::Keymap as isize == 1);
const _: () = assert!(bankshot_formats::bank::ObjectKind::Layer as isize == 2);
const _: () = assert!(bankshot_formats::bank::ObjectKind::Nothing as isize == 3);
const _: () = { fn check(it: &bankshot_formats::bank::ObjectKind) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Pool as _;
const _: fn(std::collections::BTreeMap<u16, std::vec::Vec<bankshot_formats::bank::Command>>, std::collections::BTreeMap<u16, bankshot_formats::bank::Table>, std::collections::BTreeMap<u16, std::vec::Vec<bankshot_formats::bank::KeymapEntry>>, std::collections::BTreeMap<u16, std::vec::Vec<bankshot_formats::bank::LayerEntry>>) -> bankshot_formats::bank::Pool = |_0, _1, _2, _3| bankshot_formats::bank::Pool { macros: _0, tables: _1, keymaps: _2, layers: _3 };
const _: () = { fn check(it: &bankshot_formats::bank::Pool) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::ChannelSetup as _;
const _: fn(u8, u8, u8, u8, u8) -> bankshot_formats::bank::ChannelSetup = |_0, _1, _2, _3, _4| bankshot_formats::bank::ChannelSetup { program: _0, volume: _1, pan: _2, reverb: _3, chorus: _4 };
const _: () = { fn check(it: &bankshot_formats::bank::ChannelSetup) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Effect as _;
const _: fn(u16, bankshot_formats::bank::Page, u8, u8, u8) -> bankshot_formats::bank::Effect = |_0, _1, _2, _3, _4| bankshot_formats::bank::Effect { id: _0, page: _1, velocity: _2, pan: _3, key: _4 };
const _: fn(u16, bankshot_formats::bank::ObjectId) -> bankshot_formats::bank::Effect = bankshot_formats::bank::Effect::new;
const _: () = { fn check(it: &bankshot_formats::bank::Effect) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Group as _;
const _: fn(u16, bankshot_formats::bank::GroupContent) -> bankshot_formats::bank::Group = |_0, _1| bankshot_formats::bank::Group { id: _0, content: _1 };
const _: for<'this> fn(&'this bankshot_formats::bank::Group) -> std::option::Option<&'this bankshot_formats::bank::SongGroup> = bankshot_formats::bank::Group::song;
const _: for<'this> fn(&'this bankshot_formats::bank::Group) -> &'this [bankshot_formats::bank::Effect] = bankshot_formats::bank::Group::effects;
const _: () = { fn check(it: &bankshot_formats::bank::Group) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::GroupContent as _;
const _: () = { fn check(it: bankshot_formats::bank::GroupContent) { match it { bankshot_formats::bank::GroupContent::Song { .. } => {} bankshot_formats::bank::GroupContent::Effects { .. } => {} } } };
const _: fn(bankshot_formats::bank::SongGroup) -> bankshot_formats::bank::GroupContent = |_0| bankshot_formats::bank::GroupContent::Song(_0);
const _: fn(std::vec::Vec<bankshot_formats::bank::Effect>) -> bankshot_formats::bank::GroupContent = |_0| bankshot_formats::bank::GroupContent::Effects(_0);
const _: () = { fn check(it: &bankshot_formats::bank::GroupContent) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Page as _;
const _: fn(bankshot_formats::bank::ObjectId, u8, u8) -> bankshot_formats::bank::Page = |_0, _1, _2| bankshot_formats::bank::Page { object: _0, priority: _1, voice_limit: _2 };
const _: fn(bankshot_formats::bank::ObjectId) -> bankshot_formats::bank::Page = bankshot_formats::bank::Page::new;
const _: () = { fn check(it: &bankshot_formats::bank::Page) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Setup as _;
const _: fn(u16, [bankshot_formats::bank::ChannelSetup; 16]) -> bankshot_formats::bank::Setup = |_0, _1| bankshot_formats::bank::Setup { id: _0, channels: _1 };
const _: () = { fn check(it: &bankshot_formats::bank::Setup) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::SongGroup as _;
const _: fn(std::collections::BTreeMap<u8, bankshot_formats::bank::Page>, std::collections::BTreeMap<u8, bankshot_formats::bank::Page>, std::vec::Vec<bankshot_formats::bank::Setup>) -> bankshot_formats::bank::SongGroup = |_0, _1, _2| bankshot_formats::bank::SongGroup { pages: _0, drum_pages: _1, setups: _2 };
const _: () = { fn check(_0: impl std::iter::IntoIterator<Item = bankshot_formats::bank::ObjectId>) -> bankshot_formats::bank::SongGroup { bankshot_formats::bank::SongGroup::with_programs(_0) } };
const _: () = { fn check(it: &bankshot_formats::bank::SongGroup) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Sample as _;
const _: () = { fn check(it: bankshot_formats::bank::Sample) -> *const u16 { &raw const it.id } };
const _: () = { fn check(it: bankshot_formats::bank::Sample) -> *const u8 { &raw const it.root_key } };
const _: () = { fn check(it: bankshot_formats::bank::Sample) -> *const u32 { &raw const it.rate_hz } };
const _: () = { fn check(it: bankshot_formats::bank::Sample) -> *const bankshot_formats::bank::SampleFormat { &raw const it.format } };
const _: for<'this> fn(&'this bankshot_formats::bank::Sample) -> &'this [i16] = bankshot_formats::bank::Sample::pcm;
const _: for<'this> fn(&'this bankshot_formats::bank::Sample) -> std::option::Option<std::ops::Range<usize>> = bankshot_formats::bank::Sample::loop_range;
const _: for<'this> fn(&'this bankshot_formats::bank::Sample, bool) -> (&'this [i16], &'this [i16]) = bankshot_formats::bank::Sample::passes;
const _: for<'this> fn(&'this bankshot_formats::bank::Sample, usize) -> usize = bankshot_formats::bank::Sample::start_index;
const _: () = { fn check(it: &bankshot_formats::bank::Sample) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::SampleFormat as _;
const _: () = { fn check(it: bankshot_formats::bank::SampleFormat) { match it { bankshot_formats::bank::SampleFormat::Adpcm { .. } => {} bankshot_formats::bank::SampleFormat::SeekableAdpcm { .. } => {} bankshot_formats::bank::SampleFormat::Pcm16 { .. } => {} bankshot_formats::bank::SampleFormat::Pcm8 { .. } => {} bankshot_formats::bank::SampleFormat::Streamed { .. } => {} } } };
const _: () = assert!(bankshot_formats::bank::SampleFormat::Adpcm as isize == 0);
const _: () = assert!(bankshot_formats::bank::SampleFormat::SeekableAdpcm as isize == 1);
const _: () = assert!(bankshot_formats::bank::SampleFormat::Pcm16 as isize == 2);
const _: () = assert!(bankshot_formats::bank::SampleFormat::Pcm8 as isize == 3);
const _: () = assert!(bankshot_formats::bank::SampleFormat::Streamed as isize == 4);
const _: () = { fn check(it: &bankshot_formats::bank::SampleFormat) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::DlsAdsr as _;
const _: () = { fn check(it: bankshot_formats::bank::DlsAdsr) -> *const u16 { &raw const it.sustain } };
const _: () = { fn check(it: bankshot_formats::bank::DlsAdsr) -> *const u16 { &raw const it.release_ms } };
const _: for<'this> fn(&'this bankshot_formats::bank::DlsAdsr, u8) -> u32 = bankshot_formats::bank::DlsAdsr::attack_ms;
const _: for<'this> fn(&'this bankshot_formats::bank::DlsAdsr, u8) -> u32 = bankshot_formats::bank::DlsAdsr::decay_ms;
const _: () = { fn check(it: &bankshot_formats::bank::DlsAdsr) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::LinearAdsr as _;
const _: fn(u16, u16, u16, u16) -> bankshot_formats::bank::LinearAdsr = |_0, _1, _2, _3| bankshot_formats::bank::LinearAdsr { attack_ms: _0, decay_ms: _1, sustain: _2, release_ms: _3 };
const _: () = { fn check(it: &bankshot_formats::bank::LinearAdsr) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Table as _;
const _: fn(std::vec::Vec<u8>) -> bankshot_formats::bank::Table = |_0| bankshot_formats::bank::Table(_0);
const _: for<'this> fn(&'this bankshot_formats::bank::Table) -> std::option::Option<bankshot_formats::bank::LinearAdsr> = bankshot_formats::bank::Table::linear_adsr;
const _: for<'this> fn(&'this bankshot_formats::bank::Table) -> std::option::Option<bankshot_formats::bank::DlsAdsr> = bankshot_formats::bank::Table::dls_adsr;
const _: for<'this> fn(&'this bankshot_formats::bank::Table) -> std::option::Option<&'this [u8; 128]> = bankshot_formats::bank::Table::curve;
const _: fn(u16, u16, u16, u16) -> bankshot_formats::bank::Table = bankshot_formats::bank::Table::from_linear_adsr;
const _: fn(u16, u16, u16, u16) -> bankshot_formats::bank::Table = bankshot_formats::bank::Table::from_dls_adsr;
const _: fn(bankshot_formats::bank::Table, u8) -> bankshot_formats::bank::Table = bankshot_formats::bank::Table::with_shorter_high_notes;
const _: () = { fn check(it: &bankshot_formats::bank::Table) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Totals as _;
const _: for<'this> fn(&'this mut bankshot_formats::bank::Totals, &bankshot_formats::bank::Bank, usize) -> bankshot_formats::Result<()> = bankshot_formats::bank::Totals::add;
const _: () = { fn check(it: &bankshot_formats::bank::Totals) { fn has<T: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Runtime as _;
const _: () = { fn check(it: bankshot_formats::bank::Runtime) { match it { bankshot_formats::bank::Runtime::Prime1 { .. } => {} bankshot_formats::bank::Runtime::Prime2 { .. } => {} } } };
const _: () = assert!(bankshot_formats::bank::Runtime::Prime1 as isize == 0);
const _: () = assert!(bankshot_formats::bank::Runtime::Prime2 as isize == 1);
const _: () = { fn check(it: &bankshot_formats::bank::Runtime) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::bank::Bank as _;
const _: fn(std::string::String, bankshot_formats::bank::Runtime, bankshot_formats::bank::Pool, std::vec::Vec<bankshot_formats::bank::Group>, std::vec::Vec<bankshot_formats::bank::Sample>, std::vec::Vec<std::string::String>) -> bankshot_formats::bank::Bank = |_0, _1, _2, _3, _4, _5| bankshot_formats::bank::Bank { name: _0, runtime: _1, pool: _2, groups: _3, samples: _4, warnings: _5 };
const _: fn(&[u8]) -> bankshot_formats::Result<bankshot_formats::bank::Bank> = bankshot_formats::bank::Bank::from_agsc;
const _: fn(&bankshot_formats::bank::Chunks<'_>) -> bankshot_formats::Result<bankshot_formats::bank::Bank> = bankshot_formats::bank::Bank::from_chunks;
const _: () = { fn check(it: &bankshot_formats::bank::Bank) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::detect as _;

use bankshot_formats::detect::HEAD_SIZE as _;
const _: usize = bankshot_formats::detect::HEAD_SIZE;

use bankshot_formats::detect::Kind as _;
const _: () = { fn check(it: bankshot_formats::detect::Kind) { match it { bankshot_formats::detect::Kind::Agsc { .. } => {} bankshot_formats::detect::Kind::RawChunk { .. } => {} bankshot_formats::detect::Kind::Pak { .. } => {} bankshot_formats::detect::Kind::Disc { .. } => {} bankshot_formats::detect::Kind::Song { .. } => {} bankshot_formats::detect::Kind::Midi { .. } => {} bankshot_formats::detect::Kind::EventList { .. } => {} } } };
const _: fn() -> bankshot_formats::detect::Kind = || bankshot_formats::detect::Kind::Agsc;
const _: fn(bankshot_formats::detect::Chunk) -> bankshot_formats::detect::Kind = |_0| bankshot_formats::detect::Kind::RawChunk(_0);
const _: fn() -> bankshot_formats::detect::Kind = || bankshot_formats::detect::Kind::Pak;
const _: fn() -> bankshot_formats::detect::Kind = || bankshot_formats::detect::Kind::Disc;
const _: fn(bankshot_formats::song::Family) -> bankshot_formats::detect::Kind = |_0| bankshot_formats::detect::Kind::Song(_0);
const _: fn() -> bankshot_formats::detect::Kind = || bankshot_formats::detect::Kind::Midi;
const _: fn() -> bankshot_formats::detect::Kind = || bankshot_formats::detect::Kind::EventList;
const _: () = { fn check(it: &bankshot_formats::detect::Kind) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::detect::Chunk as _;
const _: () = { fn check(it: bankshot_formats::detect::Chunk) { match it { bankshot_formats::detect::Chunk::Pool { .. } => {} bankshot_formats::detect::Chunk::Project { .. } => {} bankshot_formats::detect::Chunk::SampleDirectory { .. } => {} bankshot_formats::detect::Chunk::SampleData { .. } => {} } } };
const _: () = assert!(bankshot_formats::detect::Chunk::Pool as isize == 0);
const _: () = assert!(bankshot_formats::detect::Chunk::Project as isize == 1);
const _: () = assert!(bankshot_formats::detect::Chunk::SampleDirectory as isize == 2);
const _: () = assert!(bankshot_formats::detect::Chunk::SampleData as isize == 3);
const _: () = { fn check(it: &bankshot_formats::detect::Chunk) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::detect::identify_head as _;
const _: fn(&[u8], u64) -> std::option::Option<bankshot_formats::Result<bankshot_formats::detect::Kind>> = bankshot_formats::detect::identify_head;

use bankshot_formats::detect::identify as _;
const _: fn(&[u8]) -> bankshot_formats::Result<bankshot_formats::detect::Kind> = bankshot_formats::detect::identify;

use bankshot_formats::detect::is_midi_file as _;
const _: fn(&[u8]) -> bool = bankshot_formats::detect::is_midi_file;

use bankshot_formats::limits as _;

use bankshot_formats::limits::Limit as _;
const _: fn(&'static str, usize, &'static str) -> bankshot_formats::limits::Limit = |_0, _1, _2| bankshot_formats::limits::Limit { name: _0, most: _1, unit: _2 };
const _: fn(bankshot_formats::limits::Limit, usize) -> bankshot_formats::Result<()> = bankshot_formats::limits::Limit::check;
const _: () = { fn check(it: &bankshot_formats::limits::Limit) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::limits::FILE_SIZE as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::FILE_SIZE;

use bankshot_formats::limits::DECOMPRESSED_SIZE as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::DECOMPRESSED_SIZE;

use bankshot_formats::limits::DECODED_SAMPLES as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::DECODED_SAMPLES;

use bankshot_formats::limits::NESTING as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::NESTING;

use bankshot_formats::limits::EVENTS as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::EVENTS;

use bankshot_formats::limits::BANK_ENTRIES as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::BANK_ENTRIES;

use bankshot_formats::limits::SAVED_VALUES as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::SAVED_VALUES;

use bankshot_formats::limits::REPLAYER_TICKS as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::REPLAYER_TICKS;

use bankshot_formats::limits::CLIP_LENGTH as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::CLIP_LENGTH;

use bankshot_formats::limits::PAK_RESOURCES as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::PAK_RESOURCES;

use bankshot_formats::limits::PAK_CONTENT as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::PAK_CONTENT;

use bankshot_formats::limits::DISC_CONTENT as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::DISC_CONTENT;

use bankshot_formats::limits::DISC_READING as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::DISC_READING;

use bankshot_formats::limits::LISTED_SONGS as _;
const _: bankshot_formats::limits::Limit = bankshot_formats::limits::LISTED_SONGS;

use bankshot_formats::midi as _;

use bankshot_formats::midi::cc as _;

use bankshot_formats::midi::cc::MODULATION as _;
const _: u8 = bankshot_formats::midi::cc::MODULATION;

use bankshot_formats::midi::cc::DATA_ENTRY as _;
const _: u8 = bankshot_formats::midi::cc::DATA_ENTRY;

use bankshot_formats::midi::cc::VOLUME as _;
const _: u8 = bankshot_formats::midi::cc::VOLUME;

use bankshot_formats::midi::cc::PAN as _;
const _: u8 = bankshot_formats::midi::cc::PAN;

use bankshot_formats::midi::cc::EXPRESSION as _;
const _: u8 = bankshot_formats::midi::cc::EXPRESSION;

use bankshot_formats::midi::cc::SILENT_PERIOD as _;
const _: u8 = bankshot_formats::midi::cc::SILENT_PERIOD;

use bankshot_formats::midi::cc::RESTART_WAVES as _;
const _: u8 = bankshot_formats::midi::cc::RESTART_WAVES;

use bankshot_formats::midi::cc::CUTOFF as _;
const _: u8 = bankshot_formats::midi::cc::CUTOFF;

use bankshot_formats::midi::cc::FINE as _;
const _: u8 = bankshot_formats::midi::cc::FINE;

use bankshot_formats::midi::cc::DATA_ENTRY_FINE as _;
const _: u8 = bankshot_formats::midi::cc::DATA_ENTRY_FINE;

use bankshot_formats::midi::cc::PEDAL as _;
const _: u8 = bankshot_formats::midi::cc::PEDAL;

use bankshot_formats::midi::cc::PORTAMENTO as _;
const _: u8 = bankshot_formats::midi::cc::PORTAMENTO;

use bankshot_formats::midi::cc::FILTER_SWITCH as _;
const _: u8 = bankshot_formats::midi::cc::FILTER_SWITCH;

use bankshot_formats::midi::cc::SELECT_PROGRAM as _;
const _: u8 = bankshot_formats::midi::cc::SELECT_PROGRAM;

use bankshot_formats::midi::cc::SELECT_BEND_RANGE as _;
const _: u8 = bankshot_formats::midi::cc::SELECT_BEND_RANGE;

use bankshot_formats::midi::cc::SENDS as _;
const _: [u8; 2] = bankshot_formats::midi::cc::SENDS;

use bankshot_formats::midi::cc::INCREMENT as _;
const _: u8 = bankshot_formats::midi::cc::INCREMENT;

use bankshot_formats::midi::cc::DECREMENT as _;
const _: u8 = bankshot_formats::midi::cc::DECREMENT;

use bankshot_formats::midi::cc::NRPN_FINE as _;
const _: u8 = bankshot_formats::midi::cc::NRPN_FINE;

use bankshot_formats::midi::cc::NRPN as _;
const _: u8 = bankshot_formats::midi::cc::NRPN;

use bankshot_formats::midi::cc::RPN_FINE as _;
const _: u8 = bankshot_formats::midi::cc::RPN_FINE;

use bankshot_formats::midi::cc::RPN as _;
const _: u8 = bankshot_formats::midi::cc::RPN;

use bankshot_formats::midi::cc::CUE as _;
const _: u8 = bankshot_formats::midi::cc::CUE;

use bankshot_formats::midi::cc::LOW_PRIORITY as _;
const _: u8 = bankshot_formats::midi::cc::LOW_PRIORITY;

use bankshot_formats::midi::cc::HIGH_PRIORITY as _;
const _: u8 = bankshot_formats::midi::cc::HIGH_PRIORITY;

use bankshot_formats::midi::cc::ALL_SOUND_OFF as _;
const _: u8 = bankshot_formats::midi::cc::ALL_SOUND_OFF;

use bankshot_formats::midi::cc::RESET as _;
const _: u8 = bankshot_formats::midi::cc::RESET;

use bankshot_formats::midi::cc::ALL_NOTES_OFF as _;
const _: u8 = bankshot_formats::midi::cc::ALL_NOTES_OFF;

use bankshot_formats::midi::DRUM_CHANNEL as _;
const _: usize = bankshot_formats::midi::DRUM_CHANNEL;

use bankshot_formats::midi::MIDDLE_C as _;
const _: u8 = bankshot_formats::midi::MIDDLE_C;

use bankshot_formats::midi::WIDEST_SONG_BEND_RANGE as _;
const _: u8 = bankshot_formats::midi::WIDEST_SONG_BEND_RANGE;

use bankshot_formats::midi::key_name as _;
const _: fn(u8) -> std::string::String = bankshot_formats::midi::key_name;

use bankshot_formats::song as _;

use bankshot_formats::song::korg as _;

use bankshot_formats::song::korg::Song as _;
const _: fn(u16, std::vec::Vec<bankshot_formats::song::score::Tempo>, std::vec::Vec<bankshot_formats::song::score::Meter>, std::vec::Vec<bankshot_formats::song::score::Track>, u32) -> bankshot_formats::song::korg::Song = |_0, _1, _2, _3, _4| bankshot_formats::song::korg::Song { ticks_per_beat: _0, tempos: _1, meters: _2, tracks: _3, end_tick: _4 };
const _: () = { fn check(it: &bankshot_formats::song::korg::Song) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musixx as _;

use bankshot_formats::song::musixx::LONGEST_PERIOD as _;
const _: u16 = bankshot_formats::song::musixx::LONGEST_PERIOD;

use bankshot_formats::song::musixx::SHORTEST_PERIOD as _;
const _: u16 = bankshot_formats::song::musixx::SHORTEST_PERIOD;

use bankshot_formats::song::musixx::key_of_period as _;
const _: fn(u16) -> u8 = bankshot_formats::song::musixx::key_of_period;

use bankshot_formats::song::musixx::nearest_period as _;
const _: fn(f64) -> u16 = bankshot_formats::song::musixx::nearest_period;

use bankshot_formats::song::musixx::period_hz as _;
const _: fn(u16) -> f64 = bankshot_formats::song::musixx::period_hz;

use bankshot_formats::song::musixx::Length as _;
const _: fn(u32, u8, u32) -> bankshot_formats::song::musixx::Length = |_0, _1, _2| bankshot_formats::song::musixx::Length { ticks: _0, loop_position: _1, loop_start_tick: _2 };
const _: () = { fn check(it: &bankshot_formats::song::musixx::Length) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musixx::Registers as _;
const _: fn([u16; 5], [u8; 5], [bankshot_formats::song::musixx::Wave; 4], u8) -> bankshot_formats::song::musixx::Registers = |_0, _1, _2, _3| bankshot_formats::song::musixx::Registers { periods: _0, volumes: _1, waves: _2, deformation: _3 };
const _: u8 = bankshot_formats::song::musixx::Registers::RESTARTS_WAVES;
const _: for<'this> fn(&'this bankshot_formats::song::musixx::Registers) -> bool = bankshot_formats::song::musixx::Registers::restarts_waves;
const _: for<'this> fn(&'this bankshot_formats::song::musixx::Registers, usize) -> u16 = bankshot_formats::song::musixx::Registers::sounding_period;
const _: () = { fn check(it: &bankshot_formats::song::musixx::Registers) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musixx::Replayer as _;
const _: () = { fn check<'a>(it: &bankshot_formats::song::musixx::Replayer<'a>) { fn has<'a, T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };
const _: () = { fn check(it: &bankshot_formats::song::musixx::Replayer<'_>) { fn has<T: std::iter::Iterator<Item = bankshot_formats::song::musixx::Tick>>(_: &T) {} has(it) } };

use bankshot_formats::song::musixx::Tick as _;
const _: () = { fn check(it: bankshot_formats::song::musixx::Tick) -> *const bankshot_formats::song::musixx::Registers { &raw const it.registers } };
const _: () = { fn check(it: bankshot_formats::song::musixx::Tick) -> *const [u8; 4] { &raw const it.instruments } };
const _: () = { fn check(it: bankshot_formats::song::musixx::Tick) -> *const [std::option::Option<u16>; 5] { &raw const it.notes } };
const _: () = { fn check(it: bankshot_formats::song::musixx::Tick) -> *const std::option::Option<u8> { &raw const it.entered_position } };
const _: () = { fn check(it: bankshot_formats::song::musixx::Tick) -> *const u8 { &raw const it.tick_in_row } };
const _: () = { fn check(it: bankshot_formats::song::musixx::Tick) -> *const u8 { &raw const it.speed } };
const _: () = { fn check(it: &bankshot_formats::song::musixx::Tick) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musixx::CHANNELS as _;
const _: usize = bankshot_formats::song::musixx::CHANNELS;

use bankshot_formats::song::musixx::INSTRUMENTS as _;
const _: usize = bankshot_formats::song::musixx::INSTRUMENTS;

use bankshot_formats::song::musixx::Wave as _;
const _: () = { fn check(it: bankshot_formats::song::musixx::Wave) -> [i8; 32] { it } };

use bankshot_formats::song::musixx::TickRate as _;
const _: () = { fn check(it: bankshot_formats::song::musixx::TickRate) { match it { bankshot_formats::song::musixx::TickRate::Hz50 { .. } => {} bankshot_formats::song::musixx::TickRate::Hz60 { .. } => {} } } };
const _: () = assert!(bankshot_formats::song::musixx::TickRate::Hz50 as isize == 0);
const _: () = assert!(bankshot_formats::song::musixx::TickRate::Hz60 as isize == 1);
const _: fn(bankshot_formats::song::musixx::TickRate) -> u32 = bankshot_formats::song::musixx::TickRate::hertz;
const _: () = { fn check(it: &bankshot_formats::song::musixx::TickRate) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musixx::Instrument as _;
const _: fn(std::string::String, bankshot_formats::song::musixx::Wave) -> bankshot_formats::song::musixx::Instrument = |_0, _1| bankshot_formats::song::musixx::Instrument { name: _0, wave: _1 };
const _: () = { fn check(it: &bankshot_formats::song::musixx::Instrument) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musixx::Song as _;
const _: () = { fn check(it: bankshot_formats::song::musixx::Song) -> *const std::vec::Vec<bankshot_formats::song::musixx::Instrument> { &raw const it.instruments } };
const _: for<'this> fn(&'this bankshot_formats::song::musixx::Song) -> bankshot_formats::song::musixx::Replayer<'this> = bankshot_formats::song::musixx::Song::replay;
const _: for<'this> fn(&'this bankshot_formats::song::musixx::Song, u32) -> bankshot_formats::Result<bankshot_formats::song::musixx::Length> = bankshot_formats::song::musixx::Song::length;
const _: () = { fn check<'this>(_0: &'this bankshot_formats::song::musixx::Song, _1: u32, _2: &mut impl std::io::Write) -> std::io::Result<()> { bankshot_formats::song::musixx::Song::write_trace(_0, _1, _2) } };
const _: fn(&[u8], &mut std::vec::Vec<std::string::String>) -> bankshot_formats::Result<bankshot_formats::song::musixx::Song> = bankshot_formats::song::musixx::Song::read;
const _: for<'this> fn(&'this bankshot_formats::song::musixx::Song) -> &'this [u8] = bankshot_formats::song::musixx::Song::positions;
const _: for<'this> fn(&'this bankshot_formats::song::musixx::Song, u8) -> bankshot_formats::song::musixx::Wave = bankshot_formats::song::musixx::Song::wave;
const _: () = { fn check(it: &bankshot_formats::song::musixx::Song) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musyx as _;

use bankshot_formats::song::musyx::Event as _;
const _: fn(u64, u64, u64, u16, u8, std::option::Option<u8>, bankshot_formats::song::musyx::EventKind) -> bankshot_formats::song::musyx::Event = |_0, _1, _2, _3, _4, _5, _6| bankshot_formats::song::musyx::Event { millisecond: _0, tick: _1, unrolled_tick: _2, overdue_ticks: _3, section: _4, track: _5, kind: _6 };
const _: () = { fn check(it: &bankshot_formats::song::musyx::Event) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musyx::EventKind as _;
const _: () = { fn check(it: bankshot_formats::song::musyx::EventKind) { match it { bankshot_formats::song::musyx::EventKind::NoteOn { .. } => {} bankshot_formats::song::musyx::EventKind::NoteOff { .. } => {} bankshot_formats::song::musyx::EventKind::Controller { .. } => {} bankshot_formats::song::musyx::EventKind::Program { .. } => {} bankshot_formats::song::musyx::EventKind::Pressure { .. } => {} bankshot_formats::song::musyx::EventKind::Bend { .. } => {} bankshot_formats::song::musyx::EventKind::Modulation { .. } => {} bankshot_formats::song::musyx::EventKind::Tempo { .. } => {} bankshot_formats::song::musyx::EventKind::AllNotesOff { .. } => {} bankshot_formats::song::musyx::EventKind::LoopEnd { .. } => {} } } };
const _: fn(u32, u8, u8, u8, u16) -> bankshot_formats::song::musyx::EventKind = |_0, _1, _2, _3, _4| bankshot_formats::song::musyx::EventKind::NoteOn { id: _0, channel: _1, key: _2, velocity: _3, length: _4 };
const _: fn(u32) -> bankshot_formats::song::musyx::EventKind = |_0| bankshot_formats::song::musyx::EventKind::NoteOff { id: _0 };
const _: fn(u8, u8, u8) -> bankshot_formats::song::musyx::EventKind = |_0, _1, _2| bankshot_formats::song::musyx::EventKind::Controller { channel: _0, number: _1, value: _2 };
const _: fn(u8, u8) -> bankshot_formats::song::musyx::EventKind = |_0, _1| bankshot_formats::song::musyx::EventKind::Program { channel: _0, program: _1 };
const _: fn(u8, u8) -> bankshot_formats::song::musyx::EventKind = |_0, _1| bankshot_formats::song::musyx::EventKind::Pressure { channel: _0, value: _1 };
const _: fn(u8, u16) -> bankshot_formats::song::musyx::EventKind = |_0, _1| bankshot_formats::song::musyx::EventKind::Bend { channel: _0, value: _1 };
const _: fn(u8, u16) -> bankshot_formats::song::musyx::EventKind = |_0, _1| bankshot_formats::song::musyx::EventKind::Modulation { channel: _0, value: _1 };
const _: fn(u32) -> bankshot_formats::song::musyx::EventKind = |_0| bankshot_formats::song::musyx::EventKind::Tempo { bpm_x1024: _0 };
const _: fn(u8, u8) -> bankshot_formats::song::musyx::EventKind = |_0, _1| bankshot_formats::song::musyx::EventKind::AllNotesOff { channel: _0, value: _1 };
const _: fn(u32) -> bankshot_formats::song::musyx::EventKind = |_0| bankshot_formats::song::musyx::EventKind::LoopEnd { to_tick: _0 };
const _: () = { fn check(it: &bankshot_formats::song::musyx::EventKind) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musyx::Extent as _;
const _: () = { fn check(it: bankshot_formats::song::musyx::Extent) { match it { bankshot_formats::song::musyx::Extent::Milliseconds { .. } => {} bankshot_formats::song::musyx::Extent::Passes { .. } => {} } } };
const _: fn(u64) -> bankshot_formats::song::musyx::Extent = |_0| bankshot_formats::song::musyx::Extent::Milliseconds(_0);
const _: fn(u32) -> bankshot_formats::song::musyx::Extent = |_0| bankshot_formats::song::musyx::Extent::Passes(_0);
const _: () = { fn check(it: &bankshot_formats::song::musyx::Extent) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musyx::Performance as _;
const _: () = { fn check(it: bankshot_formats::song::musyx::Performance) -> *const std::vec::Vec<bankshot_formats::song::musyx::Event> { &raw const it.events } };
const _: () = { fn check(it: bankshot_formats::song::musyx::Performance) -> *const u64 { &raw const it.end_millisecond } };
const _: () = { fn check(it: bankshot_formats::song::musyx::Performance) -> *const u8 { &raw const it.lead_section } };
const _: () = { fn check(it: bankshot_formats::song::musyx::Performance) -> *const std::option::Option<std::ops::Range<u64>> { &raw const it.loop_ticks } };
const _: for<'this> fn(&'this bankshot_formats::song::musyx::Performance, u8, u64) -> u64 = bankshot_formats::song::musyx::Performance::clip_tick;
const _: () = { fn check(it: &bankshot_formats::song::musyx::Performance) { fn has<T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musyx::wrapped_length as _;
const _: fn(&[u8]) -> std::option::Option<usize> = bankshot_formats::song::musyx::wrapped_length;

use bankshot_formats::song::musyx::TICKS_PER_BEAT as _;
const _: u16 = bankshot_formats::song::musyx::TICKS_PER_BEAT;

use bankshot_formats::song::musyx::Sound as _;
const _: fn(u16, u16, u32) -> bankshot_formats::song::musyx::Sound = |_0, _1, _2| bankshot_formats::song::musyx::Sound { group: _0, setup: _1, bank_id: _2 };
const _: () = { fn check(it: &bankshot_formats::song::musyx::Sound) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::musyx::Song as _;
const _: () = { fn check(it: bankshot_formats::song::musyx::Song) -> *const std::option::Option<bankshot_formats::song::musyx::Sound> { &raw const it.sound } };
const _: for<'this> fn(&'this bankshot_formats::song::musyx::Song, bankshot_formats::song::musyx::Extent) -> bankshot_formats::Result<bankshot_formats::song::musyx::Performance> = bankshot_formats::song::musyx::Song::perform;
const _: fn(&[u8]) -> bankshot_formats::Result<bankshot_formats::song::musyx::Song> = bankshot_formats::song::musyx::Song::read;
const _: () = { fn check(it: &bankshot_formats::song::musyx::Song) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::n64 as _;

use bankshot_formats::song::n64::Event as _;
const _: fn(u32, u8, bankshot_formats::song::n64::EventKind) -> bankshot_formats::song::n64::Event = |_0, _1, _2| bankshot_formats::song::n64::Event { tick: _0, track: _1, kind: _2 };
const _: () = { fn check(it: &bankshot_formats::song::n64::Event) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::n64::EventKind as _;
const _: () = { fn check(it: bankshot_formats::song::n64::EventKind) { match it { bankshot_formats::song::n64::EventKind::Midi { .. } => {} bankshot_formats::song::n64::EventKind::Tempo { .. } => {} } } };
const _: fn(u8, [u8; 2], u32) -> bankshot_formats::song::n64::EventKind = |_0, _1, _2| bankshot_formats::song::n64::EventKind::Midi { status: _0, data: _1, duration: _2 };
const _: fn(u32) -> bankshot_formats::song::n64::EventKind = |_0| bankshot_formats::song::n64::EventKind::Tempo { microseconds_per_beat: _0 };
const _: () = { fn check(it: &bankshot_formats::song::n64::EventKind) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::n64::Performance as _;
const _: fn(std::vec::Vec<bankshot_formats::song::n64::Event>, std::option::Option<std::ops::Range<u32>>, u32) -> bankshot_formats::song::n64::Performance = |_0, _1, _2| bankshot_formats::song::n64::Performance { events: _0, loop_ticks: _1, end_tick: _2 };
const _: () = { fn check(it: &bankshot_formats::song::n64::Performance) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::n64::Song as _;
const _: () = { fn check(it: bankshot_formats::song::n64::Song) -> *const u16 { &raw const it.ticks_per_beat } };
const _: for<'this> fn(&'this bankshot_formats::song::n64::Song, u32) -> bankshot_formats::Result<bankshot_formats::song::n64::Performance> = bankshot_formats::song::n64::Song::perform;
const _: () = { fn check(it: &bankshot_formats::song::n64::Song) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::score as _;

use bankshot_formats::song::score::Track as _;
const _: fn(std::string::String, u8, std::vec::Vec<bankshot_formats::song::score::Event>) -> bankshot_formats::song::score::Track = |_0, _1, _2| bankshot_formats::song::score::Track { name: _0, channel: _1, events: _2 };
const _: () = { fn check(it: &bankshot_formats::song::score::Track) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::score::Event as _;
const _: fn(u32, bankshot_formats::song::score::Message) -> bankshot_formats::song::score::Event = |_0, _1| bankshot_formats::song::score::Event { tick: _0, message: _1 };
const _: for<'this> fn(&'this bankshot_formats::song::score::Event) -> u32 = bankshot_formats::song::score::Event::end_tick;
const _: for<'this> fn(&'this mut bankshot_formats::song::score::Event, u32) = bankshot_formats::song::score::Event::end_at;
const _: () = { fn check(it: &bankshot_formats::song::score::Event) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::score::Message as _;
const _: () = { fn check(it: bankshot_formats::song::score::Message) { match it { bankshot_formats::song::score::Message::Note { .. } => {} bankshot_formats::song::score::Message::Controller { .. } => {} bankshot_formats::song::score::Message::Program { .. } => {} bankshot_formats::song::score::Message::Pressure { .. } => {} bankshot_formats::song::score::Message::KeyPressure { .. } => {} bankshot_formats::song::score::Message::Bend { .. } => {} bankshot_formats::song::score::Message::Exclusive { .. } => {} } } };
const _: fn(u8, u8, u32) -> bankshot_formats::song::score::Message = |_0, _1, _2| bankshot_formats::song::score::Message::Note { key: _0, velocity: _1, length: _2 };
const _: fn(u8, u8) -> bankshot_formats::song::score::Message = |_0, _1| bankshot_formats::song::score::Message::Controller { number: _0, value: _1 };
const _: fn(u8) -> bankshot_formats::song::score::Message = |_0| bankshot_formats::song::score::Message::Program(_0);
const _: fn(u8) -> bankshot_formats::song::score::Message = |_0| bankshot_formats::song::score::Message::Pressure(_0);
const _: fn(u8, u8) -> bankshot_formats::song::score::Message = |_0, _1| bankshot_formats::song::score::Message::KeyPressure { key: _0, value: _1 };
const _: fn(u16) -> bankshot_formats::song::score::Message = |_0| bankshot_formats::song::score::Message::Bend(_0);
const _: fn(std::boxed::Box<[u8]>) -> bankshot_formats::song::score::Message = |_0| bankshot_formats::song::score::Message::Exclusive(_0);
const _: fn(u8) -> [bankshot_formats::song::score::Message; 4] = bankshot_formats::song::score::Message::bend_range;
const _: () = { fn check(it: &bankshot_formats::song::score::Message) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::score::Tempo as _;
const _: fn(u32, u32) -> bankshot_formats::song::score::Tempo = |_0, _1| bankshot_formats::song::score::Tempo { tick: _0, microseconds_per_beat: _1 };
const _: fn(bankshot_formats::song::score::Tempo) -> f64 = bankshot_formats::song::score::Tempo::bpm;
const _: () = { fn check(it: &bankshot_formats::song::score::Tempo) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::score::Meter as _;
const _: fn(u32, u8, u8) -> bankshot_formats::song::score::Meter = |_0, _1, _2| bankshot_formats::song::score::Meter { tick: _0, numerator: _1, denominator: _2 };
const _: () = { fn check(it: &bankshot_formats::song::score::Meter) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::Family as _;
const _: () = { fn check(it: bankshot_formats::song::Family) { match it { bankshot_formats::song::Family::Musyx { .. } => {} bankshot_formats::song::Family::Musixx { .. } => {} bankshot_formats::song::Family::N64 { .. } => {} bankshot_formats::song::Family::Korg { .. } => {} } } };
const _: () = assert!(bankshot_formats::song::Family::Musyx as isize == 0);
const _: () = assert!(bankshot_formats::song::Family::Musixx as isize == 1);
const _: () = assert!(bankshot_formats::song::Family::N64 as isize == 2);
const _: () = assert!(bankshot_formats::song::Family::Korg as isize == 3);
const _: () = { fn check(it: &bankshot_formats::song::Family) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::Song as _;
const _: () = { fn check(it: bankshot_formats::song::Song) { match it { bankshot_formats::song::Song::Musyx { .. } => {} bankshot_formats::song::Song::Musixx { .. } => {} bankshot_formats::song::Song::N64 { .. } => {} bankshot_formats::song::Song::Korg { .. } => {} bankshot_formats::song::Song::Midi { .. } => {} } } };
const _: fn(bankshot_formats::song::musyx::Song) -> bankshot_formats::song::Song = |_0| bankshot_formats::song::Song::Musyx(_0);
const _: fn(bankshot_formats::song::musixx::Song) -> bankshot_formats::song::Song = |_0| bankshot_formats::song::Song::Musixx(_0);
const _: fn(bankshot_formats::song::n64::Song) -> bankshot_formats::song::Song = |_0| bankshot_formats::song::Song::N64(_0);
const _: fn(bankshot_formats::song::korg::Song) -> bankshot_formats::song::Song = |_0| bankshot_formats::song::Song::Korg(_0);
const _: fn(std::vec::Vec<u8>) -> bankshot_formats::song::Song = |_0| bankshot_formats::song::Song::Midi(_0);
const _: for<'this> fn(&'this bankshot_formats::song::Song) -> usize = bankshot_formats::song::Song::footprint;
const _: () = { fn check(it: &bankshot_formats::song::Song) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::Member as _;
const _: fn(usize, std::option::Option<std::string::String>, bankshot_formats::song::Song) -> bankshot_formats::song::Member = |_0, _1, _2| bankshot_formats::song::Member { number: _0, name: _1, song: _2 };
const _: () = { fn check(it: &bankshot_formats::song::Member) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::SongFile as _;
const _: fn(bankshot_formats::song::Family, std::vec::Vec<bankshot_formats::song::Member>, std::vec::Vec<std::string::String>) -> bankshot_formats::song::SongFile = |_0, _1, _2| bankshot_formats::song::SongFile { family: _0, songs: _1, warnings: _2 };
const _: () = { fn check(it: &bankshot_formats::song::SongFile) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::song::recognise as _;
const _: fn(&[u8]) -> std::option::Option<bankshot_formats::song::Family> = bankshot_formats::song::recognise;

use bankshot_formats::song::read as _;
const _: fn(&[u8]) -> bankshot_formats::Result<bankshot_formats::song::SongFile> = bankshot_formats::song::read;

use bankshot_formats::Error as _;
const _: () = { fn check(it: bankshot_formats::Error) { match it { bankshot_formats::Error::Malformed { .. } => {} bankshot_formats::Error::Unsupported { .. } => {} bankshot_formats::Error::OverLimit { .. } => {} } } };
const _: fn(std::string::String, usize) -> bankshot_formats::Error = |_0, _1| bankshot_formats::Error::Malformed { cause: _0, offset: _1 };
const _: fn(std::string::String) -> bankshot_formats::Error = |_0| bankshot_formats::Error::Unsupported(_0);
const _: fn(bankshot_formats::limits::Limit) -> bankshot_formats::Error = |_0| bankshot_formats::Error::OverLimit(_0);
const _: () = { fn check(_0: impl std::convert::Into<std::string::String>, _1: usize) -> bankshot_formats::Error { bankshot_formats::Error::malformed(_0, _1) } };
const _: () = { fn check(it: &bankshot_formats::Error) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_formats::Result as _;
const _: () = { fn check<T>(it: bankshot_formats::Result<T>) -> std::result::Result<T, bankshot_formats::Error> { it } };

use bankshot_clips::ChannelSetup as _;
const _: fn(bankshot_clips::ChannelSetup) -> bankshot_formats::bank::ChannelSetup = |it| it;

use bankshot_clips::Event as _;
const _: fn(bankshot_clips::Event) -> bankshot_formats::song::score::Event = |it| it;

use bankshot_clips::Message as _;
const _: fn(bankshot_clips::Message) -> bankshot_formats::song::score::Message = |it| it;

use bankshot_clips::Meter as _;
const _: fn(bankshot_clips::Meter) -> bankshot_formats::song::score::Meter = |it| it;

use bankshot_clips::Tempo as _;
const _: fn(bankshot_clips::Tempo) -> bankshot_formats::song::score::Tempo = |it| it;

use bankshot_clips::Track as _;
const _: fn(bankshot_clips::Track) -> bankshot_formats::song::score::Track = |it| it;

use bankshot_clips::Clip as _;
const _: () = { fn check(it: bankshot_clips::Clip) -> *const std::string::String { &raw const it.name } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const u16 { &raw const it.ticks_per_beat } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const std::vec::Vec<bankshot_formats::song::score::Tempo> { &raw const it.tempos } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const std::vec::Vec<bankshot_formats::song::score::Meter> { &raw const it.meters } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const std::vec::Vec<bankshot_formats::song::score::Track> { &raw const it.tracks } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const std::option::Option<std::ops::Range<u32>> { &raw const it.loop_ticks } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const u32 { &raw const it.end_tick } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const std::vec::Vec<std::string::String> { &raw const it.warnings } };
const _: () = { fn check(it: bankshot_clips::Clip) -> *const bool { &raw const it.guards_every_step } };
const _: for<'this> fn(&'this bankshot_clips::Clip) -> usize = bankshot_clips::Clip::note_count;
const _: () = { fn check<'this>(_0: &'this bankshot_clips::Clip) -> impl std::ops::Fn(u32) -> f64 + use<> { bankshot_clips::Clip::clock(_0) } };
const _: for<'this> fn(&'this bankshot_clips::Clip) -> f64 = bankshot_clips::Clip::opening_bpm;
const _: for<'this> fn(&'this bankshot_clips::Clip) -> f64 = bankshot_clips::Clip::seconds;
const _: fn(&bankshot_formats::song::Song, &bankshot_clips::Options) -> bankshot_formats::Result<bankshot_clips::Clip> = bankshot_clips::Clip::from_song;
const _: for<'this> fn(&'this bankshot_clips::Clip) -> bankshot_formats::Result<bankshot_clips::Playback> = bankshot_clips::Clip::playback;
const _: for<'this> fn(&'this bankshot_clips::Clip) -> bankshot_formats::Result<std::vec::Vec<u8>> = bankshot_clips::Clip::to_midi;
const _: for<'this> fn(&'this bankshot_clips::Clip) -> bankshot_formats::Result<std::vec::Vec<bankshot_clips::Part>> = bankshot_clips::Clip::split;
const _: () = { fn check(it: &bankshot_clips::Clip) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_clips::Options as _;
const _: fn(u32, bankshot_formats::song::musixx::TickRate, std::option::Option<[bankshot_formats::bank::ChannelSetup; 16]>) -> bankshot_clips::Options = |_0, _1, _2| bankshot_clips::Options { loops: _0, tick_rate: _1, setup: _2 };
const _: () = { fn check(it: &bankshot_clips::Options) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_clips::Playback as _;
const _: fn(std::vec::Vec<bankshot_clips::TimedEvent>, f64) -> bankshot_clips::Playback = |_0, _1| bankshot_clips::Playback { events: _0, end_seconds: _1 };
const _: fn(&[u8]) -> bankshot_formats::Result<bankshot_clips::Playback> = bankshot_clips::Playback::read;
const _: () = { fn check(it: &bankshot_clips::Playback) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_clips::TimedEvent as _;
const _: fn(f64, bankshot_clips::TimedKind) -> bankshot_clips::TimedEvent = |_0, _1| bankshot_clips::TimedEvent { seconds: _0, kind: _1 };
const _: () = { fn check(it: &bankshot_clips::TimedEvent) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_clips::TimedKind as _;
const _: () = { fn check(it: bankshot_clips::TimedKind) { match it { bankshot_clips::TimedKind::Midi { .. } => {} bankshot_clips::TimedKind::Tempo { .. } => {} } } };
const _: fn([u8; 3]) -> bankshot_clips::TimedKind = |_0| bankshot_clips::TimedKind::Midi(_0);
const _: fn(f64) -> bankshot_clips::TimedKind = |_0| bankshot_clips::TimedKind::Tempo { bpm: _0 };
const _: () = { fn check(it: &bankshot_clips::TimedKind) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_clips::Part as _;
const _: fn(std::string::String, u8, std::option::Option<u8>, bankshot_clips::Clip) -> bankshot_clips::Part = |_0, _1, _2, _3| bankshot_clips::Part { name: _0, channel: _1, program: _2, clip: _3 };
const _: () = { fn check(it: &bankshot_clips::Part) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::AUX_BUSES as _;
const _: usize = bankshot_engine::AUX_BUSES;

use bankshot_engine::MOST_VOICES as _;
const _: usize = bankshot_engine::MOST_VOICES;

use bankshot_engine::MULTI_OUTPUTS as _;
const _: usize = bankshot_engine::MULTI_OUTPUTS;

use bankshot_engine::PARTS as _;
const _: usize = bankshot_engine::PARTS;

use bankshot_engine::SAMPLE_RATES_HZ as _;
const _: std::ops::RangeInclusive<u32> = bankshot_engine::SAMPLE_RATES_HZ;

use bankshot_engine::ChipEvent as _;
const _: () = { fn check(it: bankshot_engine::ChipEvent) { match it { bankshot_engine::ChipEvent::Period { .. } => {} bankshot_engine::ChipEvent::Volume { .. } => {} bankshot_engine::ChipEvent::Wave { .. } => {} bankshot_engine::ChipEvent::Deformation { .. } => {} } } };
const _: fn(u8, u16) -> bankshot_engine::ChipEvent = |_0, _1| bankshot_engine::ChipEvent::Period { channel: _0, period: _1 };
const _: fn(u8, u8) -> bankshot_engine::ChipEvent = |_0, _1| bankshot_engine::ChipEvent::Volume { channel: _0, volume: _1 };
const _: fn(u8, bankshot_formats::song::musixx::Wave) -> bankshot_engine::ChipEvent = |_0, _1| bankshot_engine::ChipEvent::Wave { channel: _0, wave: _1 };
const _: fn(u8) -> bankshot_engine::ChipEvent = |_0| bankshot_engine::ChipEvent::Deformation(_0);
const _: () = { fn check(it: &bankshot_engine::ChipEvent) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::ConsoleEvent as _;
const _: () = { fn check(it: bankshot_engine::ConsoleEvent) { match it { bankshot_engine::ConsoleEvent::NoteOn { .. } => {} bankshot_engine::ConsoleEvent::EffectOn { .. } => {} bankshot_engine::ConsoleEvent::NoteOff { .. } => {} bankshot_engine::ConsoleEvent::Controller { .. } => {} bankshot_engine::ConsoleEvent::Program { .. } => {} bankshot_engine::ConsoleEvent::Bend { .. } => {} bankshot_engine::ConsoleEvent::Modulation { .. } => {} bankshot_engine::ConsoleEvent::Pressure { .. } => {} bankshot_engine::ConsoleEvent::Tempo { .. } => {} bankshot_engine::ConsoleEvent::SongEnd { .. } => {} } } };
const _: fn(u32, u8, u8, u8, u8) -> bankshot_engine::ConsoleEvent = |_0, _1, _2, _3, _4| bankshot_engine::ConsoleEvent::NoteOn { note: _0, channel: _1, key: _2, velocity: _3, section: _4 };
const _: fn(u32, u16, std::option::Option<u8>) -> bankshot_engine::ConsoleEvent = |_0, _1, _2| bankshot_engine::ConsoleEvent::EffectOn { note: _0, effect: _1, velocity: _2 };
const _: fn(u32) -> bankshot_engine::ConsoleEvent = |_0| bankshot_engine::ConsoleEvent::NoteOff { note: _0 };
const _: fn(u8, u8, u8) -> bankshot_engine::ConsoleEvent = |_0, _1, _2| bankshot_engine::ConsoleEvent::Controller { channel: _0, number: _1, value: _2 };
const _: fn(u8, u8) -> bankshot_engine::ConsoleEvent = |_0, _1| bankshot_engine::ConsoleEvent::Program { channel: _0, program: _1 };
const _: fn(u8, u16) -> bankshot_engine::ConsoleEvent = |_0, _1| bankshot_engine::ConsoleEvent::Bend { channel: _0, value: _1 };
const _: fn(u8, u16) -> bankshot_engine::ConsoleEvent = |_0, _1| bankshot_engine::ConsoleEvent::Modulation { channel: _0, value: _1 };
const _: fn(u8, u8) -> bankshot_engine::ConsoleEvent = |_0, _1| bankshot_engine::ConsoleEvent::Pressure { channel: _0, value: _1 };
const _: fn(u8, u32) -> bankshot_engine::ConsoleEvent = |_0, _1| bankshot_engine::ConsoleEvent::Tempo { section: _0, bpm: _1 };
const _: fn() -> bankshot_engine::ConsoleEvent = || bankshot_engine::ConsoleEvent::SongEnd;
const _: () = { fn check(it: &bankshot_engine::ConsoleEvent) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Event as _;
const _: () = { fn check(it: bankshot_engine::Event) { match it { bankshot_engine::Event::Midi { .. } => {} bankshot_engine::Event::Console { .. } => {} bankshot_engine::Event::Chip { .. } => {} } } };
const _: fn(bankshot_engine::MidiEvent) -> bankshot_engine::Event = |_0| bankshot_engine::Event::Midi(_0);
const _: fn(bankshot_engine::ConsoleEvent) -> bankshot_engine::Event = |_0| bankshot_engine::Event::Console(_0);
const _: fn(bankshot_engine::ChipEvent) -> bankshot_engine::Event = |_0| bankshot_engine::Event::Chip(_0);
const _: () = { fn check(it: &bankshot_engine::Event) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::MidiEvent as _;
const _: () = { fn check(it: bankshot_engine::MidiEvent) { match it { bankshot_engine::MidiEvent::NoteOn { .. } => {} bankshot_engine::MidiEvent::NoteOff { .. } => {} bankshot_engine::MidiEvent::Choke { .. } => {} bankshot_engine::MidiEvent::Controller { .. } => {} bankshot_engine::MidiEvent::Program { .. } => {} bankshot_engine::MidiEvent::Bend { .. } => {} bankshot_engine::MidiEvent::Pressure { .. } => {} bankshot_engine::MidiEvent::Tempo { .. } => {} bankshot_engine::MidiEvent::Panic { .. } => {} } } };
const _: fn(u8, u8, u8, std::option::Option<i32>) -> bankshot_engine::MidiEvent = |_0, _1, _2, _3| bankshot_engine::MidiEvent::NoteOn { channel: _0, key: _1, velocity: _2, id: _3 };
const _: fn(bankshot_engine::NoteMatch) -> bankshot_engine::MidiEvent = |_0| bankshot_engine::MidiEvent::NoteOff(_0);
const _: fn(bankshot_engine::NoteMatch) -> bankshot_engine::MidiEvent = |_0| bankshot_engine::MidiEvent::Choke(_0);
const _: fn(u8, u8, u8) -> bankshot_engine::MidiEvent = |_0, _1, _2| bankshot_engine::MidiEvent::Controller { channel: _0, number: _1, value: _2 };
const _: fn(u8, u8) -> bankshot_engine::MidiEvent = |_0, _1| bankshot_engine::MidiEvent::Program { channel: _0, program: _1 };
const _: fn(u8, u16) -> bankshot_engine::MidiEvent = |_0, _1| bankshot_engine::MidiEvent::Bend { channel: _0, value: _1 };
const _: fn(u8, u8) -> bankshot_engine::MidiEvent = |_0, _1| bankshot_engine::MidiEvent::Pressure { channel: _0, value: _1 };
const _: fn(f64) -> bankshot_engine::MidiEvent = |_0| bankshot_engine::MidiEvent::Tempo { bpm: _0 };
const _: fn() -> bankshot_engine::MidiEvent = || bankshot_engine::MidiEvent::Panic;
const _: fn([u8; 3]) -> std::option::Option<bankshot_engine::MidiEvent> = bankshot_engine::MidiEvent::from_bytes;
const _: fn(u8, u8) -> bankshot_engine::MidiEvent = bankshot_engine::MidiEvent::note_off;
const _: () = { fn check(it: &bankshot_engine::MidiEvent) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::NoteMatch as _;
const _: fn(std::option::Option<u8>, std::option::Option<u8>, std::option::Option<i32>) -> bankshot_engine::NoteMatch = |_0, _1, _2| bankshot_engine::NoteMatch { channel: _0, key: _1, id: _2 };
const _: () = { fn check(it: &bankshot_engine::NoteMatch) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Outputs as _;
const _: () = { fn check(it: bankshot_engine::Outputs) { match it { bankshot_engine::Outputs::Stereo { .. } => {} bankshot_engine::Outputs::Multi { .. } => {} } } };
const _: () = assert!(bankshot_engine::Outputs::Stereo as isize == 0);
const _: () = assert!(bankshot_engine::Outputs::Multi as isize == 1);
const _: fn(bankshot_engine::Outputs) -> usize = bankshot_engine::Outputs::count;
const _: () = { fn check(it: &bankshot_engine::Outputs) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::CurveStage as _;
const _: fn(f32, [f32; 33]) -> bankshot_engine::CurveStage = |_0, _1| bankshot_engine::CurveStage { ms: _0, levels: _1 };
const _: () = { fn check(_0: f32, _1: impl std::ops::Fn(f32) -> f32) -> bankshot_engine::CurveStage { bankshot_engine::CurveStage::new(_0, _1) } };
const _: () = { fn check(it: &bankshot_engine::CurveStage) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::EnvelopeCurve as _;
const _: fn(bankshot_engine::CurveStage, bankshot_engine::CurveStage, f32, bankshot_engine::CurveStage) -> bankshot_engine::EnvelopeCurve = |_0, _1, _2, _3| bankshot_engine::EnvelopeCurve { attack: _0, decay: _1, sustain: _2, release: _3 };
const _: fn() -> bankshot_engine::EnvelopeCurve = bankshot_engine::EnvelopeCurve::gate;
const _: fn(bankshot_formats::bank::LinearAdsr) -> bankshot_engine::EnvelopeCurve = bankshot_engine::EnvelopeCurve::linear;
const _: fn(bankshot_formats::bank::DlsAdsr, u8, u8) -> bankshot_engine::EnvelopeCurve = bankshot_engine::EnvelopeCurve::dls;
const _: fn([u8; 4]) -> bankshot_engine::EnvelopeCurve = bankshot_engine::EnvelopeCurve::from_controllers;
const _: () = { fn check(it: &bankshot_engine::EnvelopeCurve) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::LIVE_ENVELOPE as _;
const _: [u8; 4] = bankshot_engine::LIVE_ENVELOPE;

use bankshot_engine::VoiceStep as _;
const _: fn(u64, u64, usize, std::option::Option<usize>, u8, u16, u16, std::option::Option<usize>, u32, i16, [i16; 6], [i16; 2]) -> bankshot_engine::VoiceStep = |_0, _1, _2, _3, _4, _5, _6, _7, _8, _9, _10, _11| bankshot_engine::VoiceStep { ms: _0, play: _1, slot: _2, channel: _3, key: _4, macro_id: _5, sample_id: _6, position: _7, pitch: _8, envelope: _9, target_gains: _10, gains: _11 };
const _: () = { fn check(it: &bankshot_engine::VoiceStep) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::controller_time_ms as _;
const _: fn(u8) -> u32 = bankshot_engine::controller_time_ms;

use bankshot_engine::Player as _;
const _: fn(bankshot_engine::Rack, std::vec::Vec<bankshot_engine::TimedEvent>) -> bankshot_engine::Player = bankshot_engine::Player::new;
const _: for<'this> fn(&'this mut bankshot_engine::Player) -> &'this mut bankshot_engine::Rack = bankshot_engine::Player::rack;
const _: for<'this> fn(&'this bankshot_engine::Player) -> u64 = bankshot_engine::Player::position;
const _: for<'this> fn(&'this bankshot_engine::Player) -> bool = bankshot_engine::Player::is_over;
const _: for<'this> fn(&'this mut bankshot_engine::Player, &mut [f32], &mut [f32]) = bankshot_engine::Player::render;
const _: () = { fn check(it: &bankshot_engine::Player) { fn has<T: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::TimedEvent as _;
const _: fn(u64, bankshot_engine::Event) -> bankshot_engine::TimedEvent = |_0, _1| bankshot_engine::TimedEvent { sample: _0, event: _1 };
const _: () = { fn check(it: &bankshot_engine::TimedEvent) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::PartStatus as _;
const _: fn(bankshot_engine::Source, std::option::Option<u8>, std::option::Option<u16>, u8, u128, f32) -> bankshot_engine::PartStatus = |_0, _1, _2, _3, _4, _5| bankshot_engine::PartStatus { source: _0, program: _1, effect: _2, bend_range_semitones: _3, held_keys: _4, level: _5 };
const _: () = { fn check(it: &bankshot_engine::PartStatus) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Rack as _;
const _: for<'this> fn(&'this mut bankshot_engine::Rack, &bankshot_engine::Settings) = bankshot_engine::Rack::set_settings;
const _: for<'this> fn(&'this mut bankshot_engine::Rack, std::sync::Arc<bankshot_engine::Sound>) -> std::option::Option<std::sync::Arc<bankshot_engine::Sound>> = bankshot_engine::Rack::set_sound;
const _: for<'this> fn(&'this mut bankshot_engine::Rack) -> std::option::Option<std::sync::Arc<bankshot_engine::Sound>> = bankshot_engine::Rack::take_spent_sound;
const _: for<'this> fn(&'this bankshot_engine::Rack) -> bankshot_engine::Status = bankshot_engine::Rack::status;
const _: fn(u32, bankshot_engine::Outputs, std::sync::Arc<bankshot_engine::Sound>, &bankshot_engine::Settings) -> bankshot_engine::Rack = bankshot_engine::Rack::new;
const _: for<'this> fn(&'this bankshot_engine::Rack) -> u32 = bankshot_engine::Rack::rate_hz;
const _: for<'this> fn(&'this bankshot_engine::Rack) -> usize = bankshot_engine::Rack::latency;
const _: for<'this> fn(&'this mut bankshot_engine::Rack) = bankshot_engine::Rack::reset;
const _: for<'this> fn(&'this mut bankshot_engine::Rack, bankshot_engine::Event) = bankshot_engine::Rack::send;
const _: for<'this> fn(&'this bankshot_engine::Rack) -> bool = bankshot_engine::Rack::is_silent;
const _: () = { fn check<'this>(_0: &'this mut bankshot_engine::Rack, _1: usize, _2: impl std::ops::FnMut(usize, std::ops::Range<usize>, [&[f32]; 2])) { bankshot_engine::Rack::render(_0, _1, _2) } };
const _: for<'this> fn(&'this mut bankshot_engine::Rack, &mut [f32], &mut [f32]) = bankshot_engine::Rack::render_stereo;
const _: for<'this> fn(&'this mut bankshot_engine::Rack) -> std::vec::Vec<bankshot_engine::VoiceStep> = bankshot_engine::Rack::take_trace;
const _: () = { fn check(it: &bankshot_engine::Rack) { fn has<T: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Status as _;
const _: fn(usize, [bankshot_engine::PartStatus; 16]) -> bankshot_engine::Status = |_0, _1| bankshot_engine::Status { voices: _0, parts: _1 };
const _: () = { fn check(it: &bankshot_engine::Status) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::AuxEffect as _;
const _: () = { fn check(it: bankshot_engine::AuxEffect) { match it { bankshot_engine::AuxEffect::Off { .. } => {} bankshot_engine::AuxEffect::Reverb { .. } => {} bankshot_engine::AuxEffect::HiReverb { .. } => {} bankshot_engine::AuxEffect::Chorus { .. } => {} bankshot_engine::AuxEffect::Delay { .. } => {} } } };
const _: () = assert!(bankshot_engine::AuxEffect::Off as isize == 0);
const _: () = assert!(bankshot_engine::AuxEffect::Reverb as isize == 1);
const _: () = assert!(bankshot_engine::AuxEffect::HiReverb as isize == 2);
const _: () = assert!(bankshot_engine::AuxEffect::Chorus as isize == 3);
const _: () = assert!(bankshot_engine::AuxEffect::Delay as isize == 4);
const _: () = { fn check(it: &bankshot_engine::AuxEffect) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::AuxSettings as _;
const _: fn(bankshot_engine::AuxEffect, bankshot_engine::ReverbSettings, bankshot_engine::ChorusSettings, bankshot_engine::DelaySettings) -> bankshot_engine::AuxSettings = |_0, _1, _2, _3| bankshot_engine::AuxSettings { effect: _0, reverb: _1, chorus: _2, delay: _3 };
const _: () = { fn check(it: &bankshot_engine::AuxSettings) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::ChorusSettings as _;
const _: fn(u32, u32, u32) -> bankshot_engine::ChorusSettings = |_0, _1, _2| bankshot_engine::ChorusSettings { delay_ms: _0, variation_ms: _1, period_ms: _2 };
const _: () = { fn check(it: &bankshot_engine::ChorusSettings) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::DelaySettings as _;
const _: fn([u32; 2], u32, u32) -> bankshot_engine::DelaySettings = |_0, _1, _2| bankshot_engine::DelaySettings { time_ms: _0, feedback_percent: _1, output_percent: _2 };
const _: () = { fn check(it: &bankshot_engine::DelaySettings) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::PartSettings as _;
const _: fn(bankshot_engine::Source, std::option::Option<u8>, std::option::Option<u16>, f32, f32, bool, bool, u8, [std::option::Option<u8>; 2], bankshot_engine::WaveSettings) -> bankshot_engine::PartSettings = |_0, _1, _2, _3, _4, _5, _6, _7, _8, _9| bankshot_engine::PartSettings { source: _0, program: _1, effect: _2, level_db: _3, pan: _4, mute: _5, solo: _6, bend_range_semitones: _7, sends: _8, wave: _9 };
const _: () = { fn check(it: &bankshot_engine::PartSettings) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Quality as _;
const _: () = { fn check(it: bankshot_engine::Quality) { match it { bankshot_engine::Quality::Console { .. } => {} bankshot_engine::Quality::Clean { .. } => {} } } };
const _: () = assert!(bankshot_engine::Quality::Console as isize == 0);
const _: () = assert!(bankshot_engine::Quality::Clean as isize == 1);
const _: () = { fn check(it: &bankshot_engine::Quality) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::ReverbSettings as _;
const _: fn(f32, f32, f32, f32, f32, f32) -> bankshot_engine::ReverbSettings = |_0, _1, _2, _3, _4, _5| bankshot_engine::ReverbSettings { coloration: _0, mix: _1, time_s: _2, damping: _3, pre_delay_ms: _4, crosstalk: _5 };
const _: () = { fn check(it: &bankshot_engine::ReverbSettings) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::SILENT_DB as _;
const _: f32 = bankshot_engine::SILENT_DB;

use bankshot_engine::Settings as _;
const _: fn([bankshot_engine::PartSettings; 16], f32, bankshot_engine::Quality, usize, [bankshot_engine::AuxSettings; 2], bool, bool) -> bankshot_engine::Settings = |_0, _1, _2, _3, _4, _5, _6| bankshot_engine::Settings { parts: _0, level_db: _1, quality: _2, voices: _3, aux: _4, chip_limits: _5, select_by_controller: _6 };
const _: () = { fn check(it: &bankshot_engine::Settings) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Source as _;
const _: () = { fn check(it: bankshot_engine::Source) { match it { bankshot_engine::Source::Program { .. } => {} bankshot_engine::Source::Kit { .. } => {} bankshot_engine::Source::Effect { .. } => {} bankshot_engine::Source::Wave { .. } => {} } } };
const _: () = assert!(bankshot_engine::Source::Program as isize == 0);
const _: () = assert!(bankshot_engine::Source::Kit as isize == 1);
const _: () = assert!(bankshot_engine::Source::Effect as isize == 2);
const _: () = assert!(bankshot_engine::Source::Wave as isize == 3);
const _: () = { fn check(it: &bankshot_engine::Source) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::VoiceMode as _;
const _: () = { fn check(it: bankshot_engine::VoiceMode) { match it { bankshot_engine::VoiceMode::Poly { .. } => {} bankshot_engine::VoiceMode::Mono { .. } => {} bankshot_engine::VoiceMode::Legato { .. } => {} } } };
const _: () = assert!(bankshot_engine::VoiceMode::Poly as isize == 0);
const _: () = assert!(bankshot_engine::VoiceMode::Mono as isize == 1);
const _: () = assert!(bankshot_engine::VoiceMode::Legato as isize == 2);
const _: () = { fn check(it: &bankshot_engine::VoiceMode) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::WaveSettings as _;
const _: fn(f32, f32, f32, f32, bankshot_engine::VoiceMode, f32) -> bankshot_engine::WaveSettings = |_0, _1, _2, _3, _4, _5| bankshot_engine::WaveSettings { attack_ms: _0, decay_ms: _1, sustain: _2, release_ms: _3, mode: _4, glide_ms: _5 };
const _: () = { fn check(it: &bankshot_engine::WaveSettings) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Banks as _;
const _: fn(std::vec::Vec<bankshot_formats::bank::Bank>) -> bankshot_engine::Banks = bankshot_engine::Banks::new;
const _: for<'this> fn(&'this bankshot_engine::Banks) -> &'this bankshot_formats::bank::Pool = bankshot_engine::Banks::pool;
const _: () = { fn check<'this>(_0: &'this bankshot_engine::Banks) -> impl std::iter::Iterator<Item = &'this bankshot_formats::bank::Group> { bankshot_engine::Banks::groups(_0) } };
const _: for<'this> fn(&'this bankshot_engine::Banks, u16) -> std::option::Option<&'this bankshot_formats::bank::Sample> = bankshot_engine::Banks::sample;
const _: for<'this> fn(&'this bankshot_engine::Banks, u16) -> std::option::Option<&'this bankshot_formats::bank::Effect> = bankshot_engine::Banks::effect;
const _: () = { fn check(it: &bankshot_engine::Banks) { fn has<T: std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::KIT_KEYS as _;
const _: std::ops::Range<u8> = bankshot_engine::KIT_KEYS;

use bankshot_engine::Knobs as _;
const _: () = { fn check(it: bankshot_engine::Knobs) -> std::collections::BTreeMap<u8, u8> { it } };

use bankshot_engine::Sound as _;
const _: () = { fn check(it: bankshot_engine::Sound) -> *const std::vec::Vec<bankshot_formats::song::musixx::Wave> { &raw const it.waves } };
const _: () = { fn check(it: bankshot_engine::Sound) -> *const [bankshot_engine::Knobs; 16] { &raw const it.knobs } };
const _: fn(std::sync::Arc<bankshot_engine::Banks>, std::option::Option<u16>, std::option::Option<u16>) -> bankshot_engine::Sound = bankshot_engine::Sound::new;
const _: for<'this> fn(&'this bankshot_engine::Sound) -> &'this std::sync::Arc<bankshot_engine::Banks> = bankshot_engine::Sound::banks;
const _: for<'this> fn(&'this bankshot_engine::Sound) -> std::option::Option<&'this bankshot_formats::bank::Group> = bankshot_engine::Sound::group;
const _: for<'this> fn(&'this bankshot_engine::Sound) -> std::option::Option<&'this bankshot_formats::bank::SongGroup> = bankshot_engine::Sound::song_group;
const _: for<'this> fn(&'this bankshot_engine::Sound) -> std::option::Option<&'this bankshot_formats::bank::Setup> = bankshot_engine::Sound::setup;
const _: for<'this> fn(&'this bankshot_engine::Sound) -> bankshot_formats::bank::Runtime = bankshot_engine::Sound::runtime;
const _: for<'this> fn(&'this bankshot_engine::Sound, usize) -> std::option::Option<&'this std::collections::BTreeMap<u8, bankshot_formats::bank::Page>> = bankshot_engine::Sound::pages;
const _: for<'this> fn(&'this bankshot_engine::Sound) -> &'this [bankshot_formats::bank::Effect] = bankshot_engine::Sound::effects;
const _: for<'this> fn(&'this bankshot_engine::Sound, u8) -> std::option::Option<&'this [bankshot_formats::bank::Effect]> = bankshot_engine::Sound::kit_page;
const _: for<'this> fn(&'this bankshot_engine::Sound, std::option::Option<u16>, u8) -> std::option::Option<&'this bankshot_formats::bank::Effect> = bankshot_engine::Sound::keyboard_effect;
const _: () = { fn check(it: &bankshot_engine::Sound) { fn has<T: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_engine::Wave as _;
const _: fn(bankshot_engine::Wave) -> bankshot_formats::song::musixx::Wave = |it| it;

use bankshot_library::builtin as _;

use bankshot_library::builtin::BANK as _;
const _: &[u8] = bankshot_library::builtin::BANK;

use bankshot_library::builtin::PROGRAM_NAMES as _;
const _: [&str; 16] = bankshot_library::builtin::PROGRAM_NAMES;

use bankshot_library::builtin::DRUM_PROGRAM_NAMES as _;
const _: [&str; 1] = bankshot_library::builtin::DRUM_PROGRAM_NAMES;

use bankshot_library::builtin::EFFECT_NAMES as _;
const _: [&str; 10] = bankshot_library::builtin::EFFECT_NAMES;

use bankshot_library::builtin::WAVE_NAMES as _;
const _: [&str; 48] = bankshot_library::builtin::WAVE_NAMES;

use bankshot_library::builtin::waves as _;
const _: fn() -> [[i8; 32]; 48] = bankshot_library::builtin::waves;

use bankshot_library::catalogue as _;

use bankshot_library::catalogue::BankEntry as _;
const _: () = { fn check(it: bankshot_library::catalogue::BankEntry) -> *const std::string::String { &raw const it.name } };
const _: () = { fn check(it: bankshot_library::catalogue::BankEntry) -> *const std::option::Option<u32> { &raw const it.asset_id } };
const _: () = { fn check(it: bankshot_library::catalogue::BankEntry) -> *const bankshot_library::catalogue::Location { &raw const it.location } };
const _: for<'this> fn(&'this bankshot_library::catalogue::BankEntry) -> bankshot_library::Result<bankshot_library::catalogue::LoadedBank> = bankshot_library::catalogue::BankEntry::load;
const _: () = { fn check(it: &bankshot_library::catalogue::BankEntry) { fn has<T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::catalogue::LoadedBank as _;
const _: fn(std::vec::Vec<u8>, bankshot_formats::bank::Bank) -> bankshot_library::catalogue::LoadedBank = |_0, _1| bankshot_library::catalogue::LoadedBank { agsc: _0, bank: _1 };
const _: () = { fn check(it: &bankshot_library::catalogue::LoadedBank) { fn has<T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::catalogue::SongEntry as _;
const _: () = { fn check(it: bankshot_library::catalogue::SongEntry) -> *const std::string::String { &raw const it.name } };
const _: () = { fn check(it: bankshot_library::catalogue::SongEntry) -> *const std::option::Option<u32> { &raw const it.asset_id } };
const _: () = { fn check(it: bankshot_library::catalogue::SongEntry) -> *const bankshot_formats::song::Family { &raw const it.family } };
const _: () = { fn check(it: bankshot_library::catalogue::SongEntry) -> *const bankshot_library::catalogue::Location { &raw const it.location } };
const _: () = { fn check(it: bankshot_library::catalogue::SongEntry) -> *const std::vec::Vec<std::string::String> { &raw const it.warnings } };
const _: for<'this> fn(&'this bankshot_library::catalogue::SongEntry) -> bankshot_library::Result<std::sync::Arc<bankshot_formats::song::Song>> = bankshot_library::catalogue::SongEntry::load;
const _: () = { fn check<'this>(_0: &'this bankshot_library::catalogue::SongEntry, _1: impl std::fmt::Display) -> bankshot_library::Error { bankshot_library::catalogue::SongEntry::error(_0, _1) } };
const _: for<'this> fn(&'this bankshot_library::catalogue::SongEntry, &bankshot_clips::Options) -> bankshot_library::Result<bankshot_clips::Clip> = bankshot_library::catalogue::SongEntry::clip;
const _: for<'this> fn(&'this bankshot_library::catalogue::SongEntry) -> std::option::Option<bankshot_formats::song::musyx::Sound> = bankshot_library::catalogue::SongEntry::sound;
const _: for<'this> fn(&'this bankshot_library::catalogue::SongEntry) -> std::option::Option<&'this [bankshot_formats::song::musixx::Instrument]> = bankshot_library::catalogue::SongEntry::waves;
const _: () = { fn check(it: &bankshot_library::catalogue::SongEntry) { fn has<T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::catalogue::identify as _;
const _: fn(&std::path::Path) -> bankshot_library::Result<(bankshot_formats::Result<bankshot_formats::detect::Kind>, std::vec::Vec<u8>)> = bankshot_library::catalogue::identify;

use bankshot_library::catalogue::read_file as _;
const _: fn(&std::path::Path) -> bankshot_library::Result<std::vec::Vec<u8>> = bankshot_library::catalogue::read_file;

use bankshot_library::catalogue::Location as _;
const _: for<'this> fn(&'this bankshot_library::catalogue::Location) -> &'this std::path::Path = bankshot_library::catalogue::Location::path;
const _: () = { fn check<'this>(_0: &'this bankshot_library::catalogue::Location, _1: impl std::fmt::Display) -> bankshot_library::Error { bankshot_library::catalogue::Location::error(_0, _1) } };
const _: () = { fn check(it: &bankshot_library::catalogue::Location) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::catalogue::Catalogue as _;
const _: () = { fn check(it: bankshot_library::catalogue::Catalogue) -> *const std::vec::Vec<bankshot_library::catalogue::BankEntry> { &raw const it.banks } };
const _: () = { fn check(it: bankshot_library::catalogue::Catalogue) -> *const std::vec::Vec<bankshot_library::catalogue::SongEntry> { &raw const it.songs } };
const _: () = { fn check(it: bankshot_library::catalogue::Catalogue) -> *const std::vec::Vec<bankshot_library::Error> { &raw const it.failures } };
const _: for<'this> fn(&'this bankshot_library::catalogue::Catalogue, &str) -> bankshot_library::Result<&'this bankshot_library::catalogue::SongEntry> = bankshot_library::catalogue::Catalogue::song_named;
const _: for<'this> fn(&'this bankshot_library::catalogue::Catalogue, &str) -> bankshot_library::Result<&'this bankshot_library::catalogue::BankEntry> = bankshot_library::catalogue::Catalogue::bank_named;
const _: () = { fn check(_0: &[impl std::convert::AsRef<std::path::Path>]) -> bankshot_library::catalogue::Catalogue { bankshot_library::catalogue::Catalogue::scan(_0) } };
const _: () = { fn check(_0: &[impl std::convert::AsRef<std::path::Path>], _1: impl std::ops::FnMut(bankshot_library::catalogue::Progress<'_>), _2: &std::sync::atomic::AtomicBool) -> std::option::Option<bankshot_library::catalogue::Catalogue> { bankshot_library::catalogue::Catalogue::scan_with(_0, _1, _2) } };
const _: fn(bankshot_library::catalogue::Catalogue) -> bankshot_library::Result<bankshot_library::catalogue::Catalogue> = bankshot_library::catalogue::Catalogue::complete;
const _: () = { fn check<'this>(_0: &'this bankshot_library::catalogue::Catalogue) -> impl std::iter::Iterator<Item = &'this bankshot_library::catalogue::SongEntry> { bankshot_library::catalogue::Catalogue::wave_sets(_0) } };
const _: for<'this> fn(&'this bankshot_library::catalogue::Catalogue, &bankshot_library::catalogue::SongEntry) -> std::option::Option<&'this bankshot_library::catalogue::BankEntry> = bankshot_library::catalogue::Catalogue::bank_of;
const _: for<'this> fn(&'this bankshot_library::catalogue::Catalogue) -> &'this [std::path::PathBuf] = bankshot_library::catalogue::Catalogue::files;
const _: () = { fn check(it: &bankshot_library::catalogue::Catalogue) { fn has<T: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::catalogue::Progress as _;
const _: () = { fn check<'a>(_0: &'a std::path::Path, _1: usize, _2: usize) -> bankshot_library::catalogue::Progress<'a> { bankshot_library::catalogue::Progress { path: _0, done: _1, total: _2 } } };
const _: () = { fn check<'a>(it: &bankshot_library::catalogue::Progress<'a>) { fn has<'a, T: std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::event_list as _;

use bankshot_library::event_list::EventList as _;
const _: fn(&[u8]) -> bankshot_library::Result<bankshot_library::event_list::EventList> = bankshot_library::event_list::EventList::read;
const _: () = { fn check(it: &bankshot_library::event_list::EventList) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::export as _;

use bankshot_library::export::Options as _;
const _: fn(u32, bool, bool, bankshot_formats::song::musixx::TickRate) -> bankshot_library::export::Options = |_0, _1, _2, _3| bankshot_library::export::Options { loops: _0, split: _1, guard_steps: _2, tick_rate: _3 };
const _: () = { fn check(it: &bankshot_library::export::Options) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::export::Destination as _;
const _: () = { fn check<'a, 'o>(it: bankshot_library::export::Destination<'a, 'o>) { match it { bankshot_library::export::Destination::File { .. } => {} bankshot_library::export::Destination::Folder { .. } => {} } } };
const _: () = { fn check<'a, 'o>(_0: &'a std::path::Path, _1: &'o bankshot_library::output::Output) -> bankshot_library::export::Destination<'a, 'o> { bankshot_library::export::Destination::File(_0, _1) } };
const _: () = { fn check<'a, 'o>(_0: &'a mut bankshot_library::output::Folder<'o>) -> bankshot_library::export::Destination<'a, 'o> { bankshot_library::export::Destination::Folder(_0) } };
const _: () = { fn check<'a, 'o>(it: &bankshot_library::export::Destination<'a, 'o>) { fn has<'a, 'o, T: std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::export::export as _;
const _: fn(&bankshot_library::catalogue::SongEntry, std::option::Option<&bankshot_library::selection::Selection>, &bankshot_library::export::Options, bankshot_library::export::Destination<'_, '_>) -> bankshot_library::Result<bankshot_library::output::Written> = bankshot_library::export::export;

use bankshot_library::extract as _;

use bankshot_library::extract::extract_bank as _;
const _: fn(&bankshot_library::catalogue::BankEntry, &mut bankshot_library::output::Folder<'_>, bool) -> bankshot_library::Result<bankshot_library::output::Written> = bankshot_library::extract::extract_bank;

use bankshot_library::extract::extract_song as _;
const _: fn(&bankshot_library::catalogue::SongEntry, &mut bankshot_library::output::Folder<'_>, bool) -> bankshot_library::Result<bankshot_library::output::Written> = bankshot_library::extract::extract_song;

use bankshot_library::inspect as _;

use bankshot_library::inspect::Report as _;
const _: () = { fn check(it: bankshot_library::inspect::Report) -> *const std::vec::Vec<std::string::String> { &raw const it.warnings } };
const _: () = { fn check(it: bankshot_library::inspect::Report) -> *const std::vec::Vec<std::string::String> { &raw const it.errors } };
const _: fn(&std::path::Path, bool) -> bankshot_library::Result<bankshot_library::inspect::Report> = bankshot_library::inspect::Report::new;
const _: for<'this> fn(&'this bankshot_library::inspect::Report) -> bankshot_library::Result<std::string::String> = bankshot_library::inspect::Report::to_json;
const _: () = { fn check(it: &bankshot_library::inspect::Report) { fn has<T: serde::Serialize + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::names as _;

use bankshot_library::names::printable as _;
const _: fn(&str) -> std::string::String = bankshot_library::names::printable;

use bankshot_library::names::safe_stem as _;
const _: fn(&str) -> std::string::String = bankshot_library::names::safe_stem;

use bankshot_library::output as _;

use bankshot_library::output::Output as _;
const _: () = { fn check(_0: impl std::iter::IntoIterator<Item = impl std::convert::AsRef<std::path::Path>>) -> bankshot_library::output::Output { bankshot_library::output::Output::sparing(_0) } };
const _: for<'this> fn(&'this bankshot_library::output::Output, &std::path::Path) -> bankshot_library::Result<()> = bankshot_library::output::Output::check;
const _: for<'this> fn(&'this bankshot_library::output::Output, &std::path::Path, &[u8]) -> bankshot_library::Result<()> = bankshot_library::output::Output::write;
const _: () = { fn check(it: &bankshot_library::output::Output) { fn has<T: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::output::Written as _;
const _: fn(std::vec::Vec<std::path::PathBuf>, std::vec::Vec<std::string::String>) -> bankshot_library::output::Written = |_0, _1| bankshot_library::output::Written { files: _0, warnings: _1 };
const _: () = { fn check(it: &bankshot_library::output::Written) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::output::Folder as _;
const _: () = { fn check<'a>(_0: &std::path::Path, _1: &'a bankshot_library::output::Output) -> bankshot_library::Result<bankshot_library::output::Folder<'a>> { bankshot_library::output::Folder::create(_0, _1) } };
const _: () = { fn check<'this, 'a>(_0: &'this bankshot_library::output::Folder<'a>) -> &'a bankshot_library::output::Output { bankshot_library::output::Folder::output(_0) } };
const _: () = { fn check<'this, 'a>(_0: &'this mut bankshot_library::output::Folder<'a>, _1: &str, _2: &str) -> std::path::PathBuf { bankshot_library::output::Folder::claim(_0, _1, _2) } };
const _: () = { fn check<'a>(it: &bankshot_library::output::Folder<'a>) { fn has<'a, T: std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::patch as _;

use bankshot_library::patch::FORMAT as _;
const _: u64 = bankshot_library::patch::FORMAT;

use bankshot_library::patch::RestoreError as _;
const _: () = { fn check(it: bankshot_library::patch::RestoreError) { match it { bankshot_library::patch::RestoreError::Newer { .. } => {} bankshot_library::patch::RestoreError::Damaged { .. } => {} } } };
const _: fn(u64) -> bankshot_library::patch::RestoreError = |_0| bankshot_library::patch::RestoreError::Newer(_0);
const _: fn(bankshot_library::Error) -> bankshot_library::patch::RestoreError = |_0| bankshot_library::patch::RestoreError::Damaged(_0);
const _: () = { fn check(it: &bankshot_library::patch::RestoreError) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::patch::MOST_WAVES as _;
const _: u8 = bankshot_library::patch::MOST_WAVES;

use bankshot_library::patch::Patch as _;
const _: () = { fn check(it: bankshot_library::patch::Patch) -> *const std::option::Option<u16> { &raw const it.group } };
const _: () = { fn check(it: bankshot_library::patch::Patch) -> *const std::option::Option<u16> { &raw const it.setup } };
const _: () = { fn check(it: bankshot_library::patch::Patch) -> *const std::vec::Vec<bankshot_library::patch::NamedWave> { &raw const it.waves } };
const _: () = { fn check(it: bankshot_library::patch::Patch) -> *const [bankshot_engine::Knobs; 16] { &raw const it.knobs } };
const _: for<'this> fn(&'this bankshot_library::patch::Patch) -> std::string::String = bankshot_library::patch::Patch::to_saved;
const _: fn(&str) -> std::result::Result<bankshot_library::patch::Patch, bankshot_library::patch::RestoreError> = bankshot_library::patch::Patch::from_saved;
const _: () = { fn check<'a>(_0: impl std::iter::IntoIterator<Item = &'a bankshot_library::catalogue::LoadedBank>) -> bankshot_library::Result<bankshot_library::patch::Patch> { bankshot_library::patch::Patch::with_banks(_0) } };
const _: for<'this> fn(&'this bankshot_library::patch::Patch, &bankshot_library::catalogue::LoadedBank) -> bankshot_library::Result<bankshot_library::patch::Patch> = bankshot_library::patch::Patch::with_added_bank;
const _: for<'this> fn(&'this bankshot_library::patch::Patch, usize) -> bankshot_library::Result<bankshot_library::patch::Patch> = bankshot_library::patch::Patch::without_bank;
const _: for<'this> fn(&'this mut bankshot_library::patch::Patch, &bankshot_formats::song::musixx::Song) = bankshot_library::patch::Patch::set_waves_from;
const _: for<'this> fn(&'this bankshot_library::patch::Patch) -> std::sync::Arc<bankshot_engine::Sound> = bankshot_library::patch::Patch::sound;
const _: for<'this> fn(&'this bankshot_library::patch::Patch) -> &'this std::sync::Arc<bankshot_engine::Banks> = bankshot_library::patch::Patch::banks;
const _: () = { fn check<'this>(_0: &'this bankshot_library::patch::Patch) -> impl std::iter::Iterator<Item = &'this str> { bankshot_library::patch::Patch::bank_names(_0) } };
const _: for<'this> fn(&'this bankshot_library::patch::Patch) -> &'this [std::string::String] = bankshot_library::patch::Patch::warnings;
const _: for<'this> fn(&'this bankshot_library::patch::Patch, bankshot_library::patch::Nameable) -> std::option::Option<&'this str> = bankshot_library::patch::Patch::name;
const _: for<'this> fn(&'this mut bankshot_library::patch::Patch, bankshot_library::patch::Nameable, &str) = bankshot_library::patch::Patch::rename;
const _: () = { fn check(it: &bankshot_library::patch::Patch) { fn has<T: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::patch::NamedWave as _;
const _: fn(std::string::String, bankshot_formats::song::musixx::Wave) -> bankshot_library::patch::NamedWave = |_0, _1| bankshot_library::patch::NamedWave { name: _0, samples: _1 };
const _: () = { fn check(it: &bankshot_library::patch::NamedWave) { fn has<T: serde::Serialize + std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };
const _: () = { fn check<'de>(it: &bankshot_library::patch::NamedWave) { fn has<'de, T: serde::Deserialize<'de>>(_: &T) {} has(it) } };

use bankshot_library::patch::Nameable as _;
const _: () = { fn check(it: bankshot_library::patch::Nameable) { match it { bankshot_library::patch::Nameable::Group { .. } => {} bankshot_library::patch::Nameable::Setup { .. } => {} bankshot_library::patch::Nameable::Program { .. } => {} bankshot_library::patch::Nameable::DrumProgram { .. } => {} bankshot_library::patch::Nameable::Effect { .. } => {} } } };
const _: fn(u16) -> bankshot_library::patch::Nameable = |_0| bankshot_library::patch::Nameable::Group(_0);
const _: fn(u16, u16) -> bankshot_library::patch::Nameable = |_0, _1| bankshot_library::patch::Nameable::Setup { group: _0, setup: _1 };
const _: fn(u16, u8) -> bankshot_library::patch::Nameable = |_0, _1| bankshot_library::patch::Nameable::Program { group: _0, program: _1 };
const _: fn(u16, u8) -> bankshot_library::patch::Nameable = |_0, _1| bankshot_library::patch::Nameable::DrumProgram { group: _0, program: _1 };
const _: fn(u16) -> bankshot_library::patch::Nameable = |_0| bankshot_library::patch::Nameable::Effect(_0);
const _: fn(u16, u8, usize) -> bankshot_library::patch::Nameable = bankshot_library::patch::Nameable::program;
const _: () = { fn check(it: &bankshot_library::patch::Nameable) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::fmt::Debug + std::fmt::Display + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::performance as _;

use bankshot_library::performance::Input as _;
const _: () = { fn check<'a>(it: bankshot_library::performance::Input<'a>) { match it { bankshot_library::performance::Input::Song { .. } => {} bankshot_library::performance::Input::Midi { .. } => {} bankshot_library::performance::Input::Events { .. } => {} } } };
const _: () = { fn check<'a>(_0: &'a bankshot_formats::song::Song) -> bankshot_library::performance::Input<'a> { bankshot_library::performance::Input::Song(_0) } };
const _: () = { fn check<'a>(_0: &'a bankshot_clips::Playback) -> bankshot_library::performance::Input<'a> { bankshot_library::performance::Input::Midi(_0) } };
const _: () = { fn check<'a>(_0: &'a bankshot_library::event_list::EventList) -> bankshot_library::performance::Input<'a> { bankshot_library::performance::Input::Events(_0) } };
const _: () = { fn check<'a>(it: &bankshot_library::performance::Input<'a>) { fn has<'a, T: std::clone::Clone + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::performance::Options as _;
const _: fn(u32, std::option::Option<f64>, std::option::Option<u32>, bankshot_formats::song::musixx::TickRate) -> bankshot_library::performance::Options = |_0, _1, _2, _3| bankshot_library::performance::Options { rate_hz: _0, seconds: _1, loops: _2, tick_rate: _3 };
const _: () = { fn check(it: &bankshot_library::performance::Options) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::performance::Performance as _;
const _: fn(bankshot_library::performance::Input<'_>, &bankshot_library::performance::Options) -> bankshot_library::Result<bankshot_library::performance::Performance> = bankshot_library::performance::Performance::new;
const _: fn(bankshot_library::performance::Performance, std::sync::Arc<bankshot_engine::Sound>, &bankshot_engine::Settings) -> bankshot_engine::Player = bankshot_library::performance::Performance::into_player;
const _: () = { fn check(it: &bankshot_library::performance::Performance) { fn has<T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::preset as _;

use bankshot_library::preset::PATCH_FIELD as _;
const _: &str = bankshot_library::preset::PATCH_FIELD;

use bankshot_library::preset::UNSET as _;
const _: i32 = bankshot_library::preset::UNSET;

use bankshot_library::preset::class_id as _;
const _: () = { const fn check(_0: bankshot_engine::Outputs) -> [u8; 16] { bankshot_library::preset::class_id(_0) } };

use bankshot_library::preset::clap_id as _;
const _: () = { const fn check(_0: bankshot_engine::Outputs) -> &'static str { bankshot_library::preset::clap_id(_0) } };

use bankshot_library::preset::state as _;
const _: fn(&bankshot_library::patch::Patch, &bankshot_engine::Settings) -> std::vec::Vec<u8> = bankshot_library::preset::state;

use bankshot_library::preset::vstpreset as _;
const _: fn(&bankshot_library::patch::Patch, &bankshot_engine::Settings, bankshot_engine::Outputs) -> std::vec::Vec<u8> = bankshot_library::preset::vstpreset;

use bankshot_library::render as _;

use bankshot_library::render::Audio as _;
const _: () = { fn check(it: bankshot_library::render::Audio) -> [std::vec::Vec<f32>; 2] { it } };

use bankshot_library::render::render as _;
const _: fn(bankshot_library::performance::Performance, std::sync::Arc<bankshot_engine::Sound>, &bankshot_engine::Settings) -> bankshot_library::render::Audio = bankshot_library::render::render;

use bankshot_library::render::render_to_wav as _;
const _: fn(bankshot_library::performance::Performance, (std::sync::Arc<bankshot_engine::Sound>, &bankshot_engine::Settings), (&std::path::Path, &bankshot_library::output::Output)) -> bankshot_library::Result<f64> = bankshot_library::render::render_to_wav;

use bankshot_library::selection as _;

use bankshot_library::selection::Request as _;
const _: fn(std::vec::Vec<std::path::PathBuf>, std::vec::Vec<std::string::String>, std::option::Option<u16>, std::option::Option<u16>, bankshot_engine::Settings) -> bankshot_library::selection::Request = |_0, _1, _2, _3, _4| bankshot_library::selection::Request { paths: _0, bank_names: _1, group: _2, setup: _3, settings: _4 };
const _: () = { fn check(it: &bankshot_library::selection::Request) { fn has<T: std::clone::Clone + std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::selection::Selection as _;
const _: fn(bankshot_library::patch::Patch, bankshot_engine::Settings) -> bankshot_library::selection::Selection = |_0, _1| bankshot_library::selection::Selection { patch: _0, settings: _1 };
const _: () = { fn check(it: &bankshot_library::selection::Selection) { fn has<T: std::clone::Clone + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::selection::SongInCatalogue as _;
const _: () = { fn check<'a>(it: bankshot_library::selection::SongInCatalogue<'a>) -> (&'a bankshot_library::catalogue::SongEntry, &'a bankshot_library::catalogue::Catalogue) { it } };

use bankshot_library::selection::Selector as _;
const _: fn(bankshot_library::selection::Request) -> bankshot_library::Result<bankshot_library::selection::Selector> = bankshot_library::selection::Selector::new;
const _: for<'this> fn(&'this bankshot_library::selection::Selector) -> &'this [std::path::PathBuf] = bankshot_library::selection::Selector::files;
const _: for<'this> fn(&'this mut bankshot_library::selection::Selector) -> std::vec::Vec<std::string::String> = bankshot_library::selection::Selector::take_warnings;
const _: for<'this> fn(&'this mut bankshot_library::selection::Selector, bankshot_library::selection::SongInCatalogue<'_>) -> bankshot_library::Result<std::option::Option<bankshot_library::selection::Selection>> = bankshot_library::selection::Selector::select_for_export;
const _: for<'this> fn(&'this mut bankshot_library::selection::Selector, std::option::Option<bankshot_library::selection::SongInCatalogue<'_>>) -> bankshot_library::Result<bankshot_library::selection::Selection> = bankshot_library::selection::Selector::select_or_built_in;
const _: () = { fn check(it: &bankshot_library::selection::Selector) { fn has<T: std::default::Default + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::trace as _;

use bankshot_library::trace::Trace as _;
const _: fn(bankshot_library::performance::Input<'_>, u64) -> bankshot_library::Result<bankshot_library::trace::Trace> = bankshot_library::trace::Trace::new;
const _: () = { fn check(_0: bankshot_library::trace::Trace, _1: std::sync::Arc<bankshot_engine::Sound>, _2: &bankshot_engine::Settings, _3: &mut impl std::io::Write) -> std::io::Result<()> { bankshot_library::trace::Trace::write(_0, _1, _2, _3) } };
const _: () = { fn check(it: &bankshot_library::trace::Trace) { fn has<T: std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::wording as _;

use bankshot_library::wording::count as _;
const _: fn(usize, &str) -> std::string::String = bankshot_library::wording::count;

use bankshot_library::wording::asset_name as _;
const _: fn(u32) -> std::string::String = bankshot_library::wording::asset_name;

use bankshot_library::wording::list as _;
const _: () = { fn check(_0: impl std::iter::IntoIterator<Item = impl std::string::ToString>) -> std::string::String { bankshot_library::wording::list(_0) } };

use bankshot_library::Error as _;
const _: () = { fn check(_0: impl std::fmt::Display) -> bankshot_library::Error { bankshot_library::Error::new(_0) } };
const _: () = { fn check(_0: &std::path::Path, _1: impl std::fmt::Display) -> bankshot_library::Error { bankshot_library::Error::in_file(_0, _1) } };
const _: () = { fn check(_0: bankshot_library::Error, _1: impl std::fmt::Display) -> bankshot_library::Error { bankshot_library::Error::within(_0, _1) } };
const _: () = { fn check(it: &bankshot_library::Error) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::convert::From<bankshot_formats::Error> + std::error::Error + std::fmt::Debug + std::fmt::Display + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_library::Result as _;
const _: () = { fn check<T>(it: bankshot_library::Result<T>) -> std::result::Result<T, bankshot_library::Error> { it } };

use bankshot_cli::Cli as _;
const _: fn(bankshot_cli::Command) -> bankshot_cli::Cli = |_0| bankshot_cli::Cli { command: _0 };
const _: () = { fn check(it: &bankshot_cli::Cli) { fn has<T: clap::Args + clap::CommandFactory + clap::FromArgMatches + clap::Parser + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_cli::Command as _;
const _: () = { fn check(it: bankshot_cli::Command) { match it { bankshot_cli::Command::Inspect { .. } => {} bankshot_cli::Command::Render { .. } => {} bankshot_cli::Command::Trace { .. } => {} bankshot_cli::Command::Preset { .. } => {} bankshot_cli::Command::Export { .. } => {} bankshot_cli::Command::Extract { .. } => {} bankshot_cli::Command::Completions { .. } => {} } } };
const _: () = { fn check(it: bankshot_cli::Command) { if let bankshot_cli::Command::Inspect(payload) = it { bankshot_cli::Command::Inspect(payload); } } };
const _: () = { fn check(it: bankshot_cli::Command) { if let bankshot_cli::Command::Render(payload) = it { bankshot_cli::Command::Render(payload); } } };
const _: () = { fn check(it: bankshot_cli::Command) { if let bankshot_cli::Command::Trace(payload) = it { bankshot_cli::Command::Trace(payload); } } };
const _: () = { fn check(it: bankshot_cli::Command) { if let bankshot_cli::Command::Preset(payload) = it { bankshot_cli::Command::Preset(payload); } } };
const _: () = { fn check(it: bankshot_cli::Command) { if let bankshot_cli::Command::Export(payload) = it { bankshot_cli::Command::Export(payload); } } };
const _: () = { fn check(it: bankshot_cli::Command) { if let bankshot_cli::Command::Extract(payload) = it { bankshot_cli::Command::Extract(payload); } } };
const _: fn(clap_complete::Shell) -> bankshot_cli::Command = |_0| bankshot_cli::Command::Completions { shell: _0 };
const _: () = { fn check(it: &bankshot_cli::Command) { fn has<T: clap::FromArgMatches + clap::Subcommand + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_cli::run as _;
const _: fn(bankshot_cli::Command) -> std::process::ExitCode = bankshot_cli::run;

use bankshot_host::ProcessStatus as _;

use bankshot_host::Instance as _;
const _: fn(&std::path::Path, &str) -> anyhow::Result<bankshot_host::Instance> = bankshot_host::Instance::load;
const _: fn(&std::path::Path) -> anyhow::Result<std::vec::Vec<[std::string::String; 2]>> = bankshot_host::Instance::list;
const _: for<'this> fn(&'this mut bankshot_host::Instance, u32) -> anyhow::Result<bankshot_host::Processor> = bankshot_host::Instance::activate;
const _: for<'this> fn(&'this mut bankshot_host::Instance, bankshot_host::Processor) = bankshot_host::Instance::deactivate;
const _: for<'this> fn(&'this mut bankshot_host::Instance) = bankshot_host::Instance::idle;
const _: for<'this> fn(&'this mut bankshot_host::Instance) -> anyhow::Result<usize> = bankshot_host::Instance::latency;
const _: for<'this> fn(&'this mut bankshot_host::Instance) -> anyhow::Result<std::vec::Vec<std::string::String>> = bankshot_host::Instance::output_names;
const _: for<'this> fn(&'this mut bankshot_host::Instance, &[u8]) -> anyhow::Result<()> = bankshot_host::Instance::load_state;
const _: for<'this> fn(&'this mut bankshot_host::Instance) -> anyhow::Result<std::vec::Vec<u8>> = bankshot_host::Instance::save_state;
const _: for<'this> fn(&'this mut bankshot_host::Instance) -> anyhow::Result<std::vec::Vec<bankshot_host::Parameter>> = bankshot_host::Instance::parameters;
const _: for<'this> fn(&'this mut bankshot_host::Instance, u32, f64) -> anyhow::Result<std::string::String> = bankshot_host::Instance::value_to_text;
const _: for<'this> fn(&'this mut bankshot_host::Instance, u32, &str) -> anyhow::Result<f64> = bankshot_host::Instance::text_to_value;
const _: () = { fn check(it: &bankshot_host::Instance) { fn has<T: std::marker::Unpin>(_: &T) {} has(it) } };

use bankshot_host::Parameter as _;
const _: fn(u32, std::string::String, f64, f64, bool) -> bankshot_host::Parameter = |_0, _1, _2, _3, _4| bankshot_host::Parameter { id: _0, name: _1, most: _2, default: _3, is_automatable: _4 };
const _: () = { fn check(it: &bankshot_host::Parameter) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_host::clap_stream as _;
const _: fn(&[u8]) -> std::vec::Vec<u8> = bankshot_host::clap_stream;

use bankshot_host::parameter_id as _;
const _: fn(&str) -> u32 = bankshot_host::parameter_id;

use bankshot_host::Message as _;
const _: () = { fn check(it: bankshot_host::Message) { match it { bankshot_host::Message::Midi { .. } => {} bankshot_host::Message::NoteOn { .. } => {} bankshot_host::Message::NoteOff { .. } => {} bankshot_host::Message::Choke { .. } => {} bankshot_host::Message::Parameter { .. } => {} bankshot_host::Message::Tempo { .. } => {} } } };
const _: fn([u8; 3]) -> bankshot_host::Message = |_0| bankshot_host::Message::Midi(_0);
const _: fn(bankshot_host::Notes, f64) -> bankshot_host::Message = |_0, _1| bankshot_host::Message::NoteOn(_0, _1);
const _: fn(bankshot_host::Notes) -> bankshot_host::Message = |_0| bankshot_host::Message::NoteOff(_0);
const _: fn(bankshot_host::Notes) -> bankshot_host::Message = |_0| bankshot_host::Message::Choke(_0);
const _: fn(u32, f64) -> bankshot_host::Message = |_0, _1| bankshot_host::Message::Parameter(_0, _1);
const _: fn(f64) -> bankshot_host::Message = |_0| bankshot_host::Message::Tempo(_0);
const _: () = { fn check(it: &bankshot_host::Message) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_host::Notes as _;
const _: fn(std::option::Option<u8>, std::option::Option<u8>, std::option::Option<i32>) -> bankshot_host::Notes = |_0, _1, _2| bankshot_host::Notes { channel: _0, key: _1, id: _2 };
const _: () = { fn check(it: &bankshot_host::Notes) { fn has<T: std::clone::Clone + std::cmp::Eq + std::cmp::PartialEq + std::default::Default + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_host::Timed as _;
const _: fn(usize, bankshot_host::Message) -> bankshot_host::Timed = |_0, _1| bankshot_host::Timed { sample: _0, message: _1 };
const _: () = { fn check(it: &bankshot_host::Timed) { fn has<T: std::clone::Clone + std::cmp::PartialEq + std::fmt::Debug + std::marker::Copy + std::marker::Send + std::marker::Sync + std::marker::Unpin + std::panic::RefUnwindSafe + std::panic::UnwindSafe>(_: &T) {} has(it) } };

use bankshot_host::Audio as _;
const _: () = { fn check(it: bankshot_host::Audio) -> std::vec::Vec<[std::vec::Vec<f32>; 2]> { it } };

use bankshot_host::LONGEST_BLOCK as _;
const _: usize = bankshot_host::LONGEST_BLOCK;

use bankshot_host::Processor as _;
const _: for<'this> fn(&'this mut bankshot_host::Processor, &[bankshot_host::Timed], usize, &[usize]) -> anyhow::Result<bankshot_host::Audio> = bankshot_host::Processor::render;
const _: () = { fn check<'this>(_0: &'this mut bankshot_host::Processor, _1: impl std::iter::IntoIterator<Item = bankshot_host::Timed>, _2: usize) -> anyhow::Result<&'this bankshot_host::Audio> { bankshot_host::Processor::process(_0, _1, _2) } };
const _: for<'this> fn(&'this bankshot_host::Processor) -> bankshot_host::ProcessStatus = bankshot_host::Processor::status;
const _: for<'this> fn(&'this mut bankshot_host::Processor) = bankshot_host::Processor::reset;
const _: for<'this> fn(&'this mut bankshot_host::Processor) = bankshot_host::Processor::sleep;
const _: () = { fn check(it: &bankshot_host::Processor) { fn has<T: std::marker::Send + std::marker::Unpin>(_: &T) {} has(it) } };
