//! Pool tables. They carry no type: the command that uses one decides how it is read.

/// A table's bytes. Unlike the rest of a bank, its fields are little-endian.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Table(pub Vec<u8>);

/// An envelope with straight slopes.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct LinearAdsr {
    pub attack_ms: u16,
    pub decay_ms: u16,
    /// 0x1000 is full level.
    pub sustain: u16,
    pub release_ms: u16,
}

/// An envelope that falls in decibels. Its times are those of a fall through the whole range.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct DlsAdsr {
    attack_time_cents: i32,
    decay_time_cents: i32,
    /// 0x1000 is full level.
    pub sustain: u16,
    pub release_ms: u16,
    attack_per_velocity: i32,
    decay_per_key: i32,
}

impl Table {
    /// `None`, here and below, if the table is too short for that use.
    pub fn linear_adsr(&self) -> Option<LinearAdsr> {
        Some(LinearAdsr {
            attack_ms: self.word(0)?,
            decay_ms: self.word(2)?,
            sustain: self.word(4)?,
            release_ms: self.word(6)?,
        })
    }

    pub fn dls_adsr(&self) -> Option<DlsAdsr> {
        Some(DlsAdsr {
            attack_time_cents: self.long(0)?,
            decay_time_cents: self.long(4)?,
            sustain: self.word(8)?,
            release_ms: self.word(10)?,
            attack_per_velocity: self.long(12)?,
            decay_per_key: self.long(16)?,
        })
    }

    /// A new volume for each of the volumes 0 to 127.
    pub fn curve(&self) -> Option<&[u8; 128]> {
        self.0.first_chunk()
    }

    fn word(&self, at: usize) -> Option<u16> {
        self.0.get(at..)?.first_chunk().copied().map(u16::from_le_bytes)
    }

    fn long(&self, at: usize) -> Option<i32> {
        self.0.get(at..)?.first_chunk().copied().map(i32::from_le_bytes)
    }
}

impl DlsAdsr {
    pub fn attack_ms(&self, velocity: u8) -> u32 {
        scaled_ms(self.attack_time_cents, self.attack_per_velocity, velocity)
    }

    pub fn decay_ms(&self, key: u8) -> u32 {
        scaled_ms(self.decay_time_cents, self.decay_per_key, key)
    }
}

/// Rounded to single precision wherever the console is: tools aim at whole milliseconds, and
/// the last bit decides which side of one a time falls on.
fn scaled_ms(time_cents: i32, scale: i32, amount: u8) -> u32 {
    const OCTAVES_PER_UNIT: f32 = 1.0 / (1200.0 * 65536.0);
    let added = match scale {
        i32::MIN => 0,
        _ => (f32::from(amount) / 128.0 * scale as f32) as i32,
    };
    let octaves = OCTAVES_PER_UNIT * time_cents.saturating_add(added) as f32;
    (1000.0 * f64::from(octaves).exp2() as f32) as u32
}
