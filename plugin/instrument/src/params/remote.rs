//! Pages of up to eight parameters, which a CLAP host lays on a controller's knobs.

use nice_plug::prelude::{RemoteControlsContext, RemoteControlsPage, RemoteControlsSection};

use super::{AuxParams, ControlParams, Parameters, PartParams};

impl Parameters {
    pub(crate) fn add_remote_controls(&self, context: &mut impl RemoteControlsContext) {
        context.add_section("Rack", |section| self.add_pages(section));
        for ((number, part), controls) in (1..).zip(&self.parts).zip(&self.controls) {
            context.add_section(format!("Part {number}"), |section| {
                part.add_pages(section);
                controls.add_page(section);
            });
        }
        for (letter, aux) in ('A'..).zip(&self.aux) {
            context.add_section(format!("Aux {letter}"), |section| aux.add_pages(section));
        }
    }

    fn add_pages(&self, section: &mut impl RemoteControlsSection) {
        section.add_page("Main", |page| {
            page.add_param(&self.level);
            page.add_param(&self.quality);
            page.add_param(&self.voices);
            page.add_param(&self.chip_limits);
            self.aux.iter().for_each(|aux| page.add_param(&aux.effect));
        });
        for (name, parts) in ["Levels 1-8", "Levels 9-16"].into_iter().zip(self.parts.chunks(8)) {
            section
                .add_page(name, |page| parts.iter().for_each(|part| page.add_param(&part.level)));
        }
    }
}

impl PartParams {
    fn add_pages(&self, section: &mut impl RemoteControlsSection) {
        section.add_page("Sound", |page| {
            page.add_param(&self.source);
            page.add_param(&self.program);
            page.add_param(&self.level);
            page.add_param(&self.pan);
            for whole in [&self.send_a, &self.send_b, &self.bend_range] {
                page.add_param(whole);
            }
            page.add_param(&self.mute);
        });
        section.add_page("Wave", |page| {
            for float in [&self.attack, &self.decay, &self.sustain, &self.release, &self.glide] {
                page.add_param(float);
            }
            page.add_param(&self.mode);
        });
    }
}

impl ControlParams {
    fn add_page(&self, section: &mut impl RemoteControlsSection) {
        section.add_page("Keys", |page| {
            for whole in [&self.channel, &self.low_key, &self.high_key, &self.transpose, &self.tune]
            {
                page.add_param(whole);
            }
            page.add_param(&self.attack);
            page.add_param(&self.release);
            page.add_param(&self.lock);
        });
    }
}

impl AuxParams {
    fn add_pages(&self, section: &mut impl RemoteControlsSection) {
        section.add_page("Reverb", |page| {
            page.add_param(&self.effect);
            page.add_param(&self.reverb_time);
            page.add_param(&self.reverb_pre_delay);
            page.add_param(&self.reverb_damping);
            page.add_param(&self.reverb_coloration);
            page.add_param(&self.reverb_crosstalk);
            page.add_param(&self.reverb_mix);
        });
        section.add_page("Chorus and delay", |page| {
            let chorus = [&self.chorus_delay, &self.chorus_variation, &self.chorus_period];
            let delay =
                [&self.delay_left, &self.delay_right, &self.delay_feedback, &self.delay_output];
            page.add_param(&self.effect);
            chorus.into_iter().chain(delay).for_each(|whole| page.add_param(whole));
        });
    }
}
