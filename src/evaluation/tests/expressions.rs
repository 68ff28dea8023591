//! Each line is an expression and the value that ISO 10303-11 gives it.

const DECLARATIONS: &str = "
CONSTANT origin : point := point(0., 0.); dozen : INTEGER := 2 * six; six : INTEGER := 6; END_CONSTANT;
TYPE size = ENUMERATION OF (small, medium, large); END_TYPE;
TYPE distance = REAL; END_TYPE;
TYPE gap = distance; END_TYPE;
TYPE note = STRING; END_TYPE;
TYPE either = SELECT (gap, note, point); END_TYPE;
ENTITY point; x, y : REAL; DERIVE norm : REAL := SQRT(x ** 2 + y ** 2);
  INVERSE paths : SET OF path FOR points; END_ENTITY;
ENTITY named SUBTYPE OF (point); name : OPTIONAL STRING; END_ENTITY;
ENTITY sized SUBTYPE OF (point); name : size; DERIVE SELF\\point.y : REAL := 2 * x; END_ENTITY;
ENTITY path; points : LIST OF point; extra : either; corners : ARRAY [0:1] OF OPTIONAL INTEGER; END_ENTITY;
ENTITY ring; next : ring; END_ENTITY;

FUNCTION at(xs : SET OF point; x : REAL) : point;
  RETURN (QUERY(p <* xs | p.x = x)[1]); END_FUNCTION;
FUNCTION as_set(xs : SET OF GENERIC : t) : SET OF GENERIC : t; RETURN (xs); END_FUNCTION;
FUNCTION as_bag(xs : BAG OF GENERIC : t) : BAG OF GENERIC : t; RETURN (xs); END_FUNCTION;
FUNCTION factorial(n : INTEGER) : INTEGER;
  IF n <= 1 THEN RETURN (1); END_IF; RETURN (n * factorial(n - 1)); END_FUNCTION;
FUNCTION branch(c : LOGICAL) : STRING; IF c THEN RETURN ('then'); ELSE RETURN ('else'); END_IF; END_FUNCTION;
FUNCTION rank(s : size) : INTEGER;
  CASE s OF small, medium : RETURN (1); OTHERWISE : RETURN (2); END_CASE; END_FUNCTION;
FUNCTION counted(first, last, step : INTEGER) : LIST OF INTEGER;
  LOCAL seen : LIST OF INTEGER := []; END_LOCAL;
  REPEAT i := first TO last BY step WHILE i <> 7 UNTIL i = 20;
    IF i = 2 THEN SKIP; END_IF; IF i = 30 THEN ESCAPE; END_IF; seen := seen + i;
  END_REPEAT; RETURN (seen); END_FUNCTION;
PROCEDURE bump(VAR changed : INTEGER; kept : INTEGER); changed := changed + 1; kept := kept + 1; END_PROCEDURE;
FUNCTION bumped : LIST OF INTEGER;
  LOCAL xs : LIST OF INTEGER := [1, 1]; END_LOCAL; bump(xs[1], xs[2]); RETURN (xs); END_FUNCTION;
FUNCTION edited : LIST OF INTEGER;
  LOCAL xs, old : LIST OF INTEGER := [1, 2, 3]; END_LOCAL;
  old := xs; INSERT(xs, 9, 1); REMOVE(xs, 3); ALIAS y FOR xs; y[1] := SIZEOF(old) + old[1]; END_ALIAS;
  RETURN (xs); END_FUNCTION;
FUNCTION outer(n : INTEGER) : INTEGER;
  FUNCTION inner(m : INTEGER) : INTEGER; RETURN (m * n); END_FUNCTION; RETURN (inner(3)); END_FUNCTION;
FUNCTION moved(p : point) : LIST OF REAL;
  LOCAL q : point := p; END_LOCAL; q.x := 9.; RETURN ([p.x, q.x, q.norm]); END_FUNCTION;
FUNCTION silent : INTEGER; ; END_FUNCTION;
";

const INSTANCES: &str =
    "#1=POINT(3.,4.);#2=NAMED(1.,0.,'a');#3=(NAMED('b')POINT(2.,*)SIZED(.LARGE.));#4=NAMED(5.,0.,$);
#5=PATH((#1,#2,#1),GAP(0.5),(7,$));#6=RING(#7);#7=RING(#6);";

fn check(table: &str) {
    let rows = Vec::from_iter(table.lines().filter_map(|line| line.split_once(" => ")));
    let expressions = Vec::from_iter(rows.iter().map(|(expression, _)| expression.trim()));
    let found = super::values(DECLARATIONS, "point, path, ring", INSTANCES, &expressions);
    let wrong = rows.iter().zip(found).filter(|((_, wanted), found)| wanted != found);
    let wrong = String::from_iter(wrong.map(|((code, wanted), found)| format!("\n{code} is {found}, not {wanted}")));
    assert!(rows.len() > 4 && wrong.is_empty(), "{wrong}");
}

#[test]
fn logic_has_three_values() {
    check(
        "UNKNOWN AND FALSE => FALSE
         UNKNOWN AND TRUE => UNKNOWN
         UNKNOWN OR TRUE => TRUE
         UNKNOWN XOR TRUE => UNKNOWN
         NOT ? => UNKNOWN
         FALSE < UNKNOWN => TRUE
         ? = ? => UNKNOWN
         ? + 1 => ?
         {1 < ? <= 3} => UNKNOWN
         {1 < 3 <= 3} => TRUE
         {1 < 3 < 3} => FALSE
         2 IN [1, ?] => UNKNOWN
         1 IN [?, 1] => TRUE
         NVL(?, 2) => 2
         EXISTS(silent) => FALSE
         NOT TRUE OR TRUE AND FALSE => FALSE",
    );
}

#[test]
fn numbers() {
    check(
        "1 + 2 * 3 ** 2 => 19
         10 - 3 - 2 => 5
         7 / 2 => 3.5
         7 DIV 2 => 3
         -7 MOD 2 => 1
         2 ** -1 => 0.5
         1 = 1.0 => TRUE
         ABS(-3) => 3
         ODD(-3) => TRUE
         ATAN(1., 0.) = PI / 2 => TRUE
         LOG(CONST_E) + LOG2(8) + LOG10(100) + EXP(0) => 7.0
         SIN(0) + COS(0) + TAN(0) + ASIN(0) + ACOS(1) => 1.0
         dozen => 12
         1 / 0 => no result
         SQRT(-1) => no result
         1 < 'a' => no result",
    );
}

#[test]
fn strings_and_binaries() {
    check(
        r#"'it''s' + "00000021" = 'it''s!' => TRUE
           LENGTH("000000E400000041") => 2
           'a' < 'ab' => TRUE
           'a' = 'A' => FALSE
           at(point, 1.).name[1:1] = 'a' => TRUE
           BLENGTH(%101 + %1) => 4
           'Ab 12' LIKE '^@ ##' => TRUE
           'abc' LIKE 'a*d' => FALSE
           'a*' LIKE '?\*' => TRUE
           'a' LIKE '!#' => TRUE
           'one two' LIKE '$ t&' => TRUE
           VALUE('1.5') + VALUE('2') => 3.5
           VALUE('x') => ?
           FORMAT(10, '+7I') = '    +10' => TRUE
           FORMAT(10, '+07I') = '+000010' => TRUE
           FORMAT(123.456789, '8.2F') = '  123.46' => TRUE
           FORMAT(7123.456, '###,###.##') = '  7,123.46' => TRUE"#,
    );
}

#[test]
fn aggregates() {
    check(
        "[1 : 2, 3] => [1, 1, 3]
         as_set([1, 2, 1]) + 2 => [1, 2]
         as_bag([1, 2]) + 2 => [1, 2, 2]
         0 + counted(1, 1, 1) => [0, 1]
         as_bag([1, 1, 2]) - 1 => [1, 2]
         as_bag([1, 1, 2]) * as_bag([1, 1, 1]) => [1, 1]
         as_set([1, 2]) = as_set([2, 1]) => TRUE
         [1, 2] = [2, 1] => FALSE
         as_bag([1, 1]) <= as_bag([1, 2]) => FALSE
         as_set([1, 2]) >= as_set([2]) => TRUE
         QUERY(n <* [1, ?, 3] | n > 1) => [3]
         path[1].corners[0] => 7
         path[1].corners[2] => ?
         [LOINDEX(path[1].corners), HIINDEX(path[1].corners), HIBOUND(path[1].corners)] => [0, 1, 1]
         [LOBOUND(path[1].points), HIBOUND(path[1].points), HIINDEX(path[1].points)] => [0, ?, 3]
         VALUE_UNIQUE(path[1].points) => FALSE
         SIZEOF(?) => ?",
    );
}

#[test]
fn instances() {
    check(
        r"at(point, 3.).norm => 5.0
          at(point, 2.).y => 4.0
          at(point, 2.)\named.name = 'b' => TRUE
          at(point, 2.)\sized.name => large
          at(point, 2.)\sized.name > size.small => TRUE
          at(point, 3.)\named => ?
          at(point, 5.).name => ?
          at(point, 3.) = point(3., 4.) => TRUE
          at(point, 3.) :=: point(3., 4.) => FALSE
          at(point, 3.) :=: path[1].points[3] => TRUE
          point(3., 4.) IN point => FALSE
          VALUE_IN(point, point(3., 4.)) => TRUE
          at(point, 1.) = point(1., 0.) || named('a') => TRUE
          at(point, 1.) = point(1., 0.) => FALSE
          ring[1] = ring[2] => TRUE
          origin.norm => 0.0
          at(point, 3.).paths => [path #5]
          USEDIN(at(point, 1.), 'S.PATH.POINTS') => [path #5]
          USEDIN(at(point, 1.), 'S.PATH.EXTRA') => []
          USEDIN(ring[1], '') => [ring #7]
          ROLESOF(at(point, 1.)) = ['S.PATH.POINTS'] => TRUE
          TYPEOF(at(point, 2.)) = ['S.NAMED', 'S.POINT', 'S.SIZED', 'S.EITHER'] => TRUE
          TYPEOF(path[1].extra) = ['S.GAP', 'S.DISTANCE', 'S.EITHER', 'REAL', 'NUMBER'] => TRUE
          'S.NOTE' IN TYPEOF(path[1].extra) => FALSE
          TYPEOF(?) => []",
    );
}

#[test]
fn statements() {
    check(
        "factorial(10) => 3628800
         branch(UNKNOWN) = 'else' => TRUE
         [rank(medium), rank(large), rank(?)] => [1, 2, 2]
         counted(1, 4, 1) => [1, 3, 4]
         counted(9, 1, -1) => [9, 8]
         counted(19, 25, 1) => [19, 20]
         counted(29, 35, 1) => [29]
         counted(1, ?, 1) => []
         counted(1, 2, 0) => no result
         bumped => [2, 1]
         edited => [4, 9, 3]
         outer(5) => 15
         moved(origin) => [0.0, 9.0, 9.0]",
    );
}
