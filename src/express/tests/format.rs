use expect_test::expect;
use proptest::prelude::*;
use proptest::sample::select;
use proptest::test_runner::RngSeed;

use super::{WORKSHOP, files};
use crate::express::syntax::tokens;
use crate::text::apply_edits;

const DENSE: &str = "(* top *) schema s 'v1'; use from t (a as b); constant c:real:=- -1.; end_constant; -- why
function f(x:set[1:?] of generic:t;var y:string(3) fixed):real; local i:integer;end_local;
case x[1:2] of 1,2:; otherwise:begin y:=[1:2,-3]; (* last *)
end;end_case;if not{0<=y<2} then skip;else return(f(x)[1]\\e.a
+ 2);end_if;end_function; subtype_constraint k for a; abstract supertype; oneof(a,b);end_subtype_constraint;end_schema;";

fn formatted(text: &str) -> Option<String> {
    Some(apply_edits(text, &crate::express::format(&files(text)[0])?))
}

#[test]
fn lays_out_every_construct() {
    expect![[r#"
        (* top *)
        schema s 'v1';
        use from t (a as b);

        constant
          c : real := - -1.;
        end_constant; -- why

        function f(x : set [1:?] of generic:t; var y : string(3) fixed) : real;
          local
            i : integer;
          end_local;
          case x[1:2] of
            1, 2 : ;
            otherwise : begin
              y := [1 : 2, -3]; (* last *)
            end;
          end_case;
          if not {0 <= y < 2} then
            skip;
          else
            return (f(x)[1]\e.a
                + 2);
          end_if;
        end_function;

        subtype_constraint k for a;
          abstract supertype;
          oneof (a, b);
        end_subtype_constraint;

        end_schema;
    "#]]
    .assert_eq(&formatted(DENSE).unwrap());
}

#[test]
fn keeps_line_ends_and_leaves_a_broken_file_alone() {
    let windows = WORKSHOP.replace('\n', "\r\n");
    assert_eq!(formatted(&windows.replace("\n  ", "\n")), Some(windows));
    assert_eq!(formatted("SCHEMA s; ENTITY; END_SCHEMA;"), None);
}

proptest! {
    #![proptest_config(ProptestConfig { cases: 100, rng_seed: RngSeed::Fixed(5), failure_persistence: None, ..<_>::default() })]

    #[test]
    fn is_idempotent_and_keeps_every_token(
        text in select(&[DENSE, WORKSHOP][..]),
        gaps in prop::collection::vec(select(&[" ", " ", " ", "\n", "\n\n\n\t", " (* r\n *) ", " -- r\n", "\n-- r\n"][..]), 7..60),
    ) {
        let gap = |(token, gap): (&str, &&str)| format!("{token}{}", if token.starts_with("--") { "\n" } else { gap });
        let words = |text| tokens(text).map(|token| token.text).collect::<Vec<_>>();
        let scattered: String = words(text).into_iter().zip(gaps.iter().cycle()).map(gap).collect();
        let once = formatted(&scattered).unwrap();
        prop_assert_eq!(words(&once), words(&scattered));
        prop_assert_eq!(&formatted(&once).unwrap(), &once);
    }
}
