//! Each question takes each kind of input, as a command and as a stage.

use super::objects;
use crate::support::Project;
use serde_json::Value;

/// Its solution is F(n) = S[1,n]/(n + 1) + 2 z3/(n + 1).
const PROBLEM: &str = r#"
equations = ["(n+2)*F[n+1] == (n+1)*F[n] + 1/(n+1)"]
order = 0
[initial]
F = { 0 = "S[2,1,Infinity]" }
"#;
const EXPRESSION: &str = "(S[1,n] + 2*z3)/(n+1)";

/// The stage, its options, the same as flags, and a key of its answer.
const QUESTIONS: [(&str, &str, &[&str], &str); 4] = [
    ("simplify", "", &[], "closed_form"),
    ("asymptotic", "terms = 3", &["--terms", "3"], "expansion"),
    ("eval", r#"n = "1/2+I", digits = 20"#, &["--n", "1/2+I", "--digits", "20"], "im"),
    ("inverse-mellin", "", &[], "regular"),
];

fn answer(project: &Project, question: &str, input: &[&str], flags: &[&str], key: &str) -> String {
    let found = objects(project, &[&[question], input, flags].concat());
    found[0][key].as_str().unwrap().into()
}

#[test]
fn a_file_and_a_result_give_what_the_expression_gives() {
    let project = Project::new();
    project.write("problem.toml", PROBLEM);
    project.write("result.json", project.sumflow(&["solve", "problem.toml", "--json"]).stdout);
    project.write("f.m", "c = 2*Zeta[3];\nf = (HarmonicNumber[n] + c)/(n+1);");
    project.write("f.h", "L g = 1;\nL f = (S(R(1),n) + 2*z3)*den(n+1);");
    for (question, _, flags, key) in QUESTIONS {
        let wanted = answer(&project, question, &[EXPRESSION], flags, key);
        for input in [&["result.json"][..], &["f.m", "--name", "f"], &["f.h", "--name", "f"]] {
            assert_eq!(answer(&project, question, input, flags, key), wanted, "{input:?}");
        }
    }
}

#[test]
fn a_pipeline_goes_from_a_problem_to_each_answer_in_every_format() {
    let formats = [
        ("text", "Fep0"),
        ("json", "\"name\": \"Fep0\""),
        ("mathematica", "] ->"),
        ("form", "Local [Fep0"),
        ("latex", r"\end{document}"),
        ("html", "<math"),
    ];
    let project = Project::new();
    project.write("problem.toml", PROBLEM);
    project.sumflow(&["init", "problem.toml"]).exits(0);
    let mut pipeline = project.read("pipeline.toml");
    pipeline += "[stages.expressions]\ninputs = { result = \"verify\" }\n";
    for (question, options, ..) in QUESTIONS {
        pipeline += &format!(
            "[stages.{question}]\ninputs = {{ expressions = \"expressions\" }}\n\
             options = {{ {options} }}\n"
        );
        for (format, _) in formats {
            pipeline += &format!(
                "[stages.{question}-{format}]\nuse = \"write\"\nwrite = \"out/{question}.{format}\"\n\
                 inputs = {{ answers = \"{question}\" }}\noptions = {{ format = \"{format}\" }}\n"
            );
        }
    }
    project.write("pipeline.toml", pipeline);
    project.run().exits(0);
    for (question, _, flags, key) in QUESTIONS {
        let wanted = answer(&project, question, &[EXPRESSION], flags, key);
        let file = |format| project.read(&format!("out/{question}.{format}"));
        assert_eq!(serde_json::from_str::<Value>(&file("json")).unwrap()[0][key], wanted);
        let unwrapped = |text: &str| text.replace([' ', '\n'], "");
        assert!(unwrapped(&file("text")).contains(&unwrapped(&wanted)), "{question}");
        for (format, mark) in formats {
            assert!(file(format).contains(mark), "{question} in {format}");
        }
    }
}
