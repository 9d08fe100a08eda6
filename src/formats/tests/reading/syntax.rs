use sumflow_formats::syntax::*;

/// The tree in prefix form.
fn shape(node: &Node) -> String {
    let tag = match &node.kind {
        Kind::Integer(text) | Kind::Symbol(text) | Kind::Text(text) => return (*text).to_owned(),
        Kind::Slot => return "#".to_owned(),
        Kind::Plus(_) => "+",
        Kind::Times(_) => "*",
        Kind::Negative(_) => "-",
        Kind::Inverse(_) => "/",
        Kind::Power(_) => "^",
        Kind::Factorial(_) => "!",
        Kind::Prime(_) => "'",
        Kind::Function(_) => "&",
        Kind::Call(..) => "call",
        Kind::List(_) => "list",
        Kind::Rule(_) => "->",
        Kind::Equal(_) => "==",
        Kind::Set(_) => "=",
    };
    format!("({tag} {})", node.children().map(shape).collect::<Vec<_>>().join(" "))
}

fn read(bytes: impl Into<Vec<u8>>) -> String {
    let tree = Source::decode("f.m", bytes.into())
        .and_then(|source| parse(&source).map(|node| shape(&node)));
    tree.unwrap_or_else(|error| error.to_string())
}

#[test]
fn precedence_is_mathematicas() {
    for (text, tree) in [
        ("-t^(-1)", "(- (^ t (- 1)))"),
        ("-1/6*Pi^2", "(* (- 1) (/ 6) (^ Pi 2))"),
        ("a/b c - d", "(+ (* a (/ b) c) (- d))"),
        ("a^-b^c*d", "(* (^ a (- (^ b c))) d)"),
        ("2^n!/n!^2", "(* (^ 2 (! n)) (/ (^ (! n) 2)))"),
        ("(2n)!!", "(call Factorial2 (* 2 n))"),
        ("F''[x] == 0", "(== (call (' (' F)) x) 0)"),
        ("Root[#^3-#1&, 1]", "(call Root (& (+ (^ # 3) (- #))) 1)"),
        ("a = <|x -> {1}|>;", "(= a (call Association (-> x (list 1))))"),
    ] {
        assert_eq!(read(text), tree, "{text}");
    }
}

#[test]
fn form_has_round_calls_and_comment_lines() {
    let source = Source::new("f.h", "* remark\n  + INT(a,[],1)\n* (d**2)\n* remark\n - [ca-2cf];");
    let tree = Parser::whole(&source, source.whole(), Dialect::Form).unwrap();
    assert_eq!(shape(&tree), "(+ (* (call INT a [] 1) (^ d 2)) (- [ca-2cf]))");
}

#[test]
fn statements_end_at_a_semicolon_or_a_line() {
    let source = Source::new("f.m", "Print[\"a\"]; a = 1\n  + 2\nb = (3\n 4)\n");
    let shapes: Vec<_> = parse_statements(&source).unwrap().iter().map(shape).collect();
    assert_eq!(shapes, ["(call Print a)", "(= a (+ 1 2))", "(= b (* 3 4))"]);
}

#[test]
fn saved_files_read_as_clean_ones() {
    let clean = read("{1234*\\[Epsilon] - Pi}");
    let text = "\u{feff}(* a (* b *) *)\r\n{12\\\r\n  34\u{a0}ε − \\[Pi]}\r\n";
    assert_eq!(read(text), clean);
    assert_eq!(read(text.encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()), clean);
    assert_eq!(
        read(text.encode_utf16().skip(1).flat_map(u16::to_be_bytes).collect::<Vec<_>>()),
        clean
    );
    assert_eq!(read(b"(* Bl\xfcmlein *) {1234 \\[CurlyEpsilon] - Pi}"), clean);
}

#[test]
fn the_caret_is_under_the_fault() {
    assert_eq!(
        read("{1\\\n2, ε +* 3}"),
        "expected an expression, found `*`\n --> f.m:2:7\n2 | 2, ε +* 3}\n  |       ^"
    );
}

#[test]
fn the_caret_points_into_a_quoted_string() {
    let file =
        Source::decode_verbatim("p.toml", br#"a = "\\[Epsilon] + \u0031 @""#.to_vec()).unwrap();
    let string = file.quoted(4..file.text().len(), "\\[Epsilon] + 1 @");
    assert!(parse(&string).unwrap_err().to_string().contains("p.toml:1:27"));
}

#[test]
fn a_long_line_is_trimmed() {
    let message = read(format!("{0}@{0}", "x+".repeat(5000)));
    let lines: Vec<_> = message.lines().collect();
    assert!(message.len() < 250 && lines[1].ends_with(":1:10001"), "{message}");
    assert_eq!(lines[2].find('@'), lines[3].find('^'));
}

#[test]
fn bad_text_is_refused_for_its_reason() {
    for (text, reason) in [
        ("0.5*x", "exact input"),
        ("1e-5", "exact input"),
        ("1`20", "exact input"),
        ("{{1, 2}", "`{` is never closed"),
        ("{{1} {2}}", "expected `,` or `}`"),
        ("(* a", "comment is never closed"),
        ("j[a, n_]", "pattern"),
        ("", "the text ends"),
    ] {
        assert!(read(text).contains(reason), "{text}: {}", read(text));
    }
}

#[test]
fn deep_nesting_is_refused() {
    for piece in ["(", "{", "f[", "-", "x^", "x->", "x=", "x[]"] {
        let text = if piece == "x[]" {
            format!("x{}", "[]".repeat(100_000))
        } else {
            piece.repeat(100_000)
        };
        assert!(read(text).contains("nested deeper"), "{piece}");
    }
}

#[test]
fn near_names_are_suggested() {
    let keys = ["matrix", "matrix_file", "order", "regulator"];
    assert_eq!(nearest("matirx", keys), Some("matrix"));
    assert_eq!(nearest("matrixfile", keys), Some("matrix_file"));
    assert_eq!(nearest("colour", keys), None);
}
