//! The MusyX and SCC sound engines: events in, audio out.
