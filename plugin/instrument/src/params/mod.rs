//! The parameters. Their IDs, kinds and ranges are fixed for good.
//!
//! Each struct's parameters are made in the order of its fields, which is how a [`Rule`] finds
//! its ID.

mod aux_bus;
mod choices;
mod controls;
mod maker;
mod part;
mod remote;
mod rule;
pub(crate) mod text;

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, LazyLock};

use bankshot_engine::{AUX_BUSES, MOST_VOICES, PARTS, RackControls, Settings};
use bankshot_library::patch::Patch;
use nice_plug::prelude::{BoolParam, EnumParam, FloatParam, IntParam, Params};

pub(crate) use aux_bus::AuxParams;
pub(crate) use bankshot_library::preset::UNSET;
pub(crate) use choices::{AuxEffectChoice, QualityChoice, SourceChoice, VoiceModeChoice};
pub(crate) use controls::ControlParams;
pub(crate) use part::PartParams;
pub(crate) use rule::Rule;

use maker::Maker;

/// Gives the patch whose names a host shows beside the numbers of programs and effects.
pub(crate) type CurrentPatch = Arc<dyn Fn() -> Arc<Patch> + Send + Sync>;

#[derive(Params)]
pub(crate) struct Parameters {
    #[id = "master_level"]
    pub(crate) level: FloatParam,
    #[id = "quality"]
    pub(crate) quality: EnumParam<QualityChoice>,
    #[id = "voices"]
    pub(crate) voices: IntParam,
    #[id = "chip_limits"]
    pub(crate) chip_limits: BoolParam,
    #[id = "select_by_cc"]
    pub(crate) select_by_controller: BoolParam,
    #[nested(array, group = "Part")]
    pub(crate) parts: [PartParams; PARTS],
    #[nested(array, group = "Aux")]
    pub(crate) aux: [AuxParams; AUX_BUSES],
    /// Some hosts notice only parameters that can be automated, so a change of patch toggles this.
    #[id = "project_changed"]
    pub(crate) project_changed: BoolParam,
    /// New parameters go last, because Ardour keeps automation by a parameter's place in the list.
    #[id = "keyboard_part"]
    pub(crate) keyboard_part: IntParam,
    #[nested(array, group = "Part")]
    pub(crate) controls: [ControlParams; PARTS],
    /// Set by every parameter, so that a block in which none moved need not read them.
    have_moved: Arc<AtomicBool>,
}

impl Parameters {
    pub(crate) fn new(patch: &CurrentPatch) -> Self {
        Self::made_by(&mut Maker::default(), patch)
    }

    fn made_by(make: &mut Maker, patch: &CurrentPatch) -> Self {
        let default = Settings::default();
        let controls = RackControls::default().parts;
        let drums = controls.map(|part| Arc::new(AtomicBool::new(part.has_drums)));
        Self {
            level: make.level("Master level", default.level_db),
            quality: make.choice("Quality", default.quality.into(), |_| ()),
            voices: make.whole("Voices", default.voices as i32, 1..=MOST_VOICES as i32),
            chip_limits: make.switch("Chip limits", default.chip_limits),
            select_by_controller: make.switch("CC 85 and 86 select", default.select_by_controller),
            parts: std::array::from_fn(|part| {
                PartParams::new(make, part, &default.parts[part], patch, &drums[part])
            }),
            aux: std::array::from_fn(|bus| AuxParams::new(make, bus, &default.aux[bus])),
            project_changed: make.switch("Project changed", false),
            keyboard_part: make.one_of_16("Keyboard plays", None, "Off", "Part "),
            controls: std::array::from_fn(|part| {
                ControlParams::new(make, part, &controls[part], &drums[part])
            }),
            have_moved: Arc::clone(&make.have_moved),
        }
    }

    /// Each parameter's ID with what it may hold, in the order in which a host lists them.
    pub(crate) fn rules() -> &'static [(String, Rule)] {
        static RULES: LazyLock<Vec<(String, Rule)>> = LazyLock::new(|| {
            let mut maker = Maker::default();
            let no_names: CurrentPatch = Arc::new(Arc::default);
            let listed = Parameters::made_by(&mut maker, &no_names).param_map();
            listed.into_iter().map(|(id, _, _)| id).zip(maker.rules).collect()
        });
        &RULES
    }

    pub(crate) fn place_of(id: &str) -> Option<usize> {
        Self::rules().iter().position(|(own, _)| own == id)
    }

    /// Any thread may call this.
    pub(crate) fn settings(&self) -> Settings {
        Settings {
            parts: self.parts.each_ref().map(PartParams::settings),
            level_db: self.level.value(),
            quality: self.quality.value().into(),
            voices: self.voices.value() as usize,
            aux: self.aux.each_ref().map(AuxParams::settings),
            chip_limits: self.chip_limits.value(),
            select_by_controller: self.select_by_controller.value(),
        }
    }

    /// Any thread may call this.
    pub(crate) fn controls(&self) -> RackControls {
        let mut controls = RackControls::default();
        controls.keyboard_part = (self.keyboard_part.value() - 1).try_into().ok();
        self.controls.iter().zip(&mut controls.parts).for_each(|(params, part)| params.fill(part));
        controls
    }

    /// Whether a parameter has moved since the last call. For the audio thread alone.
    pub(crate) fn take_have_moved(&self) -> bool {
        self.have_moved.swap(false, Ordering::AcqRel)
    }
}
