//! Terms with traces as text: one nest of `RootSum`s for each list of polynomials.

use super::printer::Printer;
use super::quotient::Quotient;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::{AbstractRoot, Fraction, Undecided, Var};
use sumflow_sums::PolynomialTerm;
use sumflow_sums::conjugates::{self, Shape, Terms};

impl Printer {
    pub(super) fn root_sums(
        &mut self,
        traced: &[(&PolynomialTerm, &Fraction)],
    ) -> Result<Vec<Quotient>, Undecided> {
        let variables =
            Vec::from_iter((self.speller.symbols.parameters.len()..).map_while(Var::parameter));
        let mut all = Vec::new();
        for (roots, terms) in conjugates::in_variables(traced, &variables)? {
            let names = self.root_names(roots.len(), &terms);
            self.speller.numbers.prefer(terms.keys().flat_map(Shape::numbers));
            // The text of a sum depends on what its roots are called.

            self.speller.roots = variables.iter().copied().zip(names.clone()).collect();
            let body = self.terms(terms);
            self.speller.roots = BTreeMap::new();
            all.push(self.nest(&roots, &names, Quotient::sum(&body?))?);
        }
        Ok(all)
    }

    /// `#` for a single root, and otherwise r1, r2, ..., as far as no symbol has that name.
    fn root_names(&self, count: usize, terms: &Terms) -> Vec<String> {
        if count == 1 {
            return vec!["#".into()];
        }
        let symbols = &self.speller.symbols;
        let constants =
            terms.keys().flat_map(|shape| shape.constants.factors()).map(|factor| factor.0);
        let others = symbols.parameters.iter().chain([
            &self.bound.index,
            &symbols.regulator,
            &symbols.variable,
        ]);
        let taken = BTreeSet::from_iter(constants.chain(others.map(String::as_str)));
        let words = BTreeSet::from_iter(
            taken.iter().flat_map(|name| name.split(|c: char| !c.is_alphanumeric())),
        );
        let names = (1..).map(|number| format!("r{number}"));
        names.filter(|name| !words.contains(name.as_str())).take(count).collect()
    }

    fn nest(
        &mut self,
        roots: &[AbstractRoot],
        names: &[String],
        mut text: String,
    ) -> Result<Quotient, Undecided> {
        for (root, name) in roots.iter().zip(names).rev() {
            let polynomial = self.speller.function(root.minimal())?;
            text = match name.as_str() {
                "#" => format!("RootSum[{polynomial}, {text}&]"),
                _ => format!("RootSum[{polynomial}, Function[{name}, {text}]]"),
            };
        }
        Ok(Quotient { above: vec![text], ..Quotient::default() })
    }
}
