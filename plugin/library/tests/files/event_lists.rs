//! An event list gives every row or names the line that it cannot.

use bankshot_library::event_list::EventList;

use crate::data;

const HEADER: &str = "t_ms,kind,channel,a,b";

fn report(name: &str) -> Vec<u8> {
    std::fs::read(data(&format!("reports/{name}.csv"))).unwrap()
}

#[test]
fn remarks_and_extra_columns_change_nothing() {
    let plain = EventList::read(&report("plain")).unwrap();
    assert_ne!(plain, EventList::default());
    let typed = [
        "My \"list, of t_ms\n\nt_ms;kind;channel;a;b;\"my\nnotes\"\r0;bend;5;16383,0;;\"a;\"\"b\"\"\"\r\
         ;;;;;only a remark\r10;ON;5;60;100;7\" and 12\"\r400;off;5;60",
        "t_ms, kind, channel, a, b\n0, \"bend\", 5, 16383, 0, up, a lot\n10,on,5,60,100,,\n400,off,5,60,0",
    ];
    let files = ["two-line-cell", "inch-mark", "tick-column"].map(report);
    for bytes in files.into_iter().chain(typed.map(Vec::from)) {
        assert_eq!(EventList::read_with_warnings(&bytes), Ok((plain.clone(), vec![])));
    }
}

#[test]
fn a_row_that_would_be_lost_or_shifted_is_refused_with_its_line() {
    let thousands = String::from_utf8(report("thousands")).unwrap();
    for (text, start) in [
        (thousands, "line 2: there are 6 fields"),
        (format!("{HEADER}\n\n\n0,bend,5,8,192"), "line 4: b is \"192\""),
        (format!("{HEADER},remark\n0,bend,5,16,000,0"), "line 2: b is \"000\""),
        (format!("{HEADER},remark\n0,sfx_on,1,1,234,255,"), "line 2: there are 7 fields"),
        (format!("{HEADER},remark\n0,on,0,60,9,\"loud\n9,off,0,60,0,"), "line 2: one field holds"),
        (format!("remark,{HEADER}\n\"a,0,on,0,60,9\n12\",9,off,0,60,0"), "line 2: one field holds"),
        (
            format!("remark,{HEADER}\n\"a\nb\",0,on,0,60,9\r\n;9;off;0;60;0"),
            "line 4: one field holds",
        ),
        (format!("Title\n0,on,0,60,9\n{HEADER}"), "line 2: an event stands above"),
        (format!("Title\n{HEADER},A\n0,on,0,60,9,61"), "line 2: two columns are named a"),
    ] {
        let refusal = EventList::read(text.as_bytes()).unwrap_err().to_string();
        assert!(refusal.starts_with(start), "{refusal}");
    }
}

#[test]
fn a_row_that_does_nothing_or_is_changed_gets_a_warning() {
    let text = format!("{HEADER}\n0,on,0,60,9\n5,off,1,60,0\n6,sfx_on,0,1,200\n7,sfx_off,1,0,0");
    let (_, warnings) = EventList::read_with_warnings(text.as_bytes()).unwrap();
    assert!(warnings[0].starts_with("line 3, 5: ends a note") && warnings[1].starts_with("line 4"));
}
