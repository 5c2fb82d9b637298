//! Macro commands: the opcodes, and the fields of the eight bytes.

/// One macro command. Byte 0 is the opcode, and a wide field has its low byte first.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Command(pub [u8; 8]);

impl Command {
    /// As a wait's time or a loop's count.
    pub const FOR_EVER: u16 = 0xFFFF;
    /// In place of a table's ID.
    pub const NO_CURVE: u16 = 0xFFFF;

    /// Files hold two big-endian words, so each half is stored backwards.
    pub(super) fn from_file([a, b, c, d, e, f, g, h]: [u8; 8]) -> Self {
        Self([d, c, b, a, h, g, f, e])
    }

    pub fn to_file(self) -> [u8; 8] {
        Self::from_file(self.0).0
    }

    /// `None` for an unassigned opcode, which does nothing.
    pub fn opcode(self) -> Option<Opcode> {
        Opcode::from_byte(self.0[0] & 0x7F)
    }

    pub fn byte(self, at: usize) -> u8 {
        self.0[at % 8]
    }

    pub fn signed_byte(self, at: usize) -> i8 {
        self.byte(at) as i8
    }

    pub fn word(self, at: usize) -> u16 {
        u16::from_le_bytes([self.byte(at), self.byte(at + 1)])
    }

    pub fn signed_word(self, at: usize) -> i16 {
        self.word(at) as i16
    }

    pub fn long(self, at: usize) -> u32 {
        u32::from(self.word(at)) | u32::from(self.word(at + 2)) << 16
    }

    /// A switch that any non-zero value turns on.
    pub fn flag(self, at: usize) -> bool {
        self.byte(at) != 0
    }

    /// A switch of which only the lowest bit counts.
    pub fn low_bit(self, at: usize) -> bool {
        self.byte(at) & 1 != 0
    }
}

macro_rules! opcodes {
    ($($byte:literal $variant:ident $name:literal,)*) => {
        /// What a command does.
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        #[repr(u8)]
        pub enum Opcode {
            $($variant = $byte,)*
        }

        impl Opcode {
            fn from_byte(byte: u8) -> Option<Self> {
                match byte {
                    $($byte => Some(Self::$variant),)*
                    _ => None,
                }
            }

            /// The name that MusyX tools use, where they have one.
            pub fn name(self) -> &'static str {
                match self {
                    $(Self::$variant => $name,)*
                }
            }
        }
    };
}

opcodes! {
    0x00 End "END",
    0x01 Stop "STOP",
    0x02 SplitKey "SPLITKEY",
    0x03 SplitVelocity "SPLITVEL",
    0x04 WaitTicks "WAIT_TICKS",
    0x05 Loop "LOOP",
    0x06 Goto "GOTO",
    0x07 WaitMs "WAIT_MS",
    0x08 PlayMacro "PLAYMACRO",
    0x09 SendKeyOff "SENDKEYOFF",
    0x0A SplitModulation "SPLITMOD",
    0x0B PianoPan "PIANOPAN",
    0x0C SetAdsr "SETADSR",
    0x0D ScaleVolume "SCALEVOLUME",
    0x0E Panning "PANNING",
    0x0F Envelope "ENVELOPE",
    0x10 StartSample "STARTSAMPLE",
    0x11 StopSample "STOPSAMPLE",
    0x12 KeyOff "KEYOFF",
    0x13 SplitRandom "SPLITRND",
    0x14 FadeIn "FADE_IN",
    0x15 Spanning "SPANNING",
    0x16 SetAdsrFromControllers "SETADSRCTRL",
    0x17 RandomNote "RNDNOTE",
    0x18 AddNote "ADDNOTE",
    0x19 SetNote "SETNOTE",
    0x1A LastNote "LASTNOTE",
    0x1B Portamento "PORTAMENTO",
    0x1C Vibrato "VIBRATO",
    0x1D PitchSweep1 "PITCHSWEEP1",
    0x1E PitchSweep2 "PITCHSWEEP2",
    0x1F SetPitch "SETPITCH",
    0x20 SetPitchAdsr "SETPITCHADSR",
    0x21 ScaleVolumeDls "SCALEVOLUME_DLS",
    0x22 WheelVibratoRange "MOD2VIBRANGE",
    0x23 SetupTremolo "SETUP_TREMOLO",
    0x24 Return "RETURN",
    0x25 Gosub "GOSUB",
    0x28 Trap "TRAP_EVENT",
    0x29 Untrap "UNTRAP_EVENT",
    0x2A SendMessage "SEND_MESSAGE",
    0x2B GetMessage "GET_MESSAGE",
    0x2C GetHandle "GET_VID",
    0x30 AddAge "ADDAGECOUNT",
    0x31 SetAge "SETAGECOUNT",
    0x32 SendFlag "SENDFLAG",
    0x33 BendRange "PITCHWHEELR",
    0x34 ScaleReverb "SCALE_REVERB",
    0x35 BendAfterKeyOff "BEND_AFTER_KEYOFF",
    0x36 SetPriority "SETPRIORITY",
    0x37 AddPriority "ADDPRIORITY",
    0x38 AgeSpeed "AGECNTSPEED",
    0x39 AgeFromVolume "AGECNTVEL",
    0x40 SelectVolume "VOL_SELECT",
    0x41 SelectPan "PAN_SELECT",
    0x42 SelectBend "PITCHW_SELECT",
    0x43 SelectModulation "MODW_SELECT",
    0x44 SelectPedal "PEDAL_SELECT",
    0x45 SelectPortamento "PORTA_SELECT",
    0x46 SelectPostA "REVERB_SELECT",
    0x47 SelectSpan "SPAN_SELECT",
    0x48 SelectDoppler "DOPPLER_SELECT",
    0x49 SelectTremolo "TREMOLO_SELECT",
    0x4A SelectPreA "PREA_SELECT",
    0x4B SelectPreB "PREB_SELECT",
    0x4C SelectPostB "POSTB_SELECT",
    0x4D SelectAuxAParameter "AUXAFX_SELECT",
    0x4E SelectAuxBParameter "AUXBFX_SELECT",
    0x50 SetupLfo "SETUP_LFO",
    0x58 SelectMode "MODE_SELECT",
    0x59 SetKeyGroup "SET_KEYGROUP",
    0x5A SelectConverter "SRCMODE_SELECT",
    0x5E SelectCutoff "CUTOFF_SELECT",
    0x5F SelectFilterSwitch "FILTER_SELECT",
    0x60 Add "ADD_VARS",
    0x61 Subtract "SUB_VARS",
    0x62 Multiply "MUL_VARS",
    0x63 Divide "DIV_VARS",
    0x64 AddValue "ADDI_VARS",
    0x65 SetVariable "SET_VAR",
    0x70 IfEqual "IF_EQUAL",
    0x71 IfLess "IF_LESS",
}
