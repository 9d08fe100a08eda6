//! Closed forms as text: grouped by sum, each product and sum under its most familiar name.

use super::quotient::Quotient;
use super::speller::{Speller, content};
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_sums::conjugates::{self, Factor, Shape, Terms};
use sumflow_sums::{Constant, Monomial, Polynomial};
use sumflow_systems::problem::Symbols;

/// `Binomial[a*n,b*n]` has the ratio c Product[(n - r)^e], listed as (a, b, c, [(r, e)]).
/// The last row takes the halves that the others leave.
#[allow(clippy::type_complexity)]
const BINOMIALS: [(i64, i64, (i64, i64), &[((i64, i64), i64)]); 3] = [
    (4, 2, (16, 1), &[((1, 4), 1), ((3, 4), 1), ((1, 2), -1), ((0, 1), -1)]),
    (3, 1, (27, 4), &[((1, 3), 1), ((2, 3), 1), ((1, 2), -1), ((0, 1), -1)]),
    (2, 1, (4, 1), &[((1, 2), 1), ((0, 1), -1)]),
];

/// Writes closed forms in Mathematica syntax.
pub struct Printer {
    pub(crate) speller: Speller,
    pub(super) index: String,
    /// The text of each sum, and the factor by which the normal form's sum differs from it.
    pub(super) sums: BTreeMap<Vec<Factor>, (Fraction, String)>,
}

impl Printer {
    /// A printer whose index is `n`.
    pub fn new(symbols: &Symbols) -> Printer {
        Printer::with_index(symbols, "n")
    }

    /// A printer with another name for the index, or the variable.
    pub fn with_index(symbols: &Symbols, index: &str) -> Printer {
        Printer { speller: Speller::new(symbols), index: index.into(), sums: BTreeMap::new() }
    }

    /// A rational function, in factors.
    pub fn fraction(&mut self, value: &Fraction) -> Result<String, Undecided> {
        self.constant(&Constant::term(Monomial::default(), value.clone()))
    }

    /// A combination of constants.
    pub fn constant(&mut self, constant: &Constant) -> Result<String, Undecided> {
        self.speller.numbers.prefer([]);
        Ok(Quotient::sum(&self.constant_terms(constant)?))
    }

    /// A polynomial in sums. The text has a value at each index from 0 on at which the
    /// polynomial has one.
    pub fn polynomial(&mut self, polynomial: &Polynomial) -> Result<String, Undecided> {
        let (traced, plain): (Vec<_>, Vec<_>) =
            polynomial.iter().partition(|term| term.0.has_traces());
        let mut terms: Terms = plain.into_iter().map(|(t, c)| (Shape::of(t), c.clone())).collect();
        let root_sums = self.speller.slot.map(|slot| conjugates::extract(&mut terms, slot));
        self.speller.numbers.prefer(terms.keys().flat_map(Shape::numbers));
        // The roots that other numbers are spelt in have changed.
        self.sums.retain(|word, _| word.iter().all(|letter| !letter.is_algebraic()));
        let mut all = self.terms(terms)?;
        for (minimal, terms) in root_sums.unwrap_or_default() {
            let (roots, body) = (self.speller.function(&minimal)?, self.terms(terms)?);
            let mut quotient = Quotient::default();
            quotient.push(&format!("RootSum[{roots}, {}&]", Quotient::sum(&body)), 1);
            all.push(quotient);
        }
        all.extend(self.root_sums(&traced)?);
        Ok(Quotient::sum(&all))
    }

    pub(crate) fn constant_terms(
        &mut self,
        constant: &Constant,
    ) -> Result<Vec<Quotient>, Undecided> {
        let mut terms = Vec::new();
        for (constants, coefficient) in constant.iter() {
            let mut term = self.speller.quotient(coefficient, &self.index)?;
            constants.factors().for_each(|(name, power)| term.push(name, power));
            terms.push(term);
        }
        Ok(terms)
    }

    /// One summand for each product of sums, the simplest first.
    pub(super) fn terms(&mut self, terms: Terms) -> Result<Vec<Quotient>, Undecided> {
        let mut groups = BTreeMap::<_, Constant>::new();
        for (Shape { sums, product, constants }, coefficient) in terms {
            groups.entry((sums, product)).or_default().add_term(constants, coefficient);
        }
        let mut sorted = BTreeMap::new();
        for ((sums, product), constant) in groups {
            let (product, constant) = lowered(product, constant);
            let (mut scale, mut powers) = (Fraction::one(), BTreeMap::<_, i64>::new());
            for word in &sums {
                if !self.sums.contains_key(word) {
                    let written = self.sum(word, &self.index.clone(), 0)?;
                    self.sums.insert(word.clone(), written);
                }
                let (factor, text) = &self.sums[word];
                scale *= factor;
                *powers.entry((weight(word), word.len(), text.clone())).or_default() += 1;
            }
            let mut factors = self.product(&product, &self.index.clone(), 0)?;
            let product_text = (!product.is_one()).then(|| factors.clone().text());
            powers.iter().for_each(|((.., text), power)| factors.push(text, *power));
            let coefficients = self.constant_terms(&constant.scaled(&scale))?;
            let key = (sums.iter().map(|word| weight(word)).sum::<i64>(), powers, product_text);
            sorted.insert(key, Quotient::of_sum(coefficients).times(&factors));
        }
        Ok(sorted.into_values().collect())
    }

    /// The name of the index of a sum that lies `depth` deep.
    fn inner_index(&self, depth: usize) -> String {
        let letters = ["k", "j", "i", "l", "m"].into_iter().map(String::from);
        let names = letters.chain((6..).map(|number| format!("k{number}")));
        let symbols = &self.speller.symbols;
        let is_taken = |name: &String| {
            [&self.index, &symbols.regulator].contains(&name) || symbols.parameters.contains(name)
        };
        names.filter(|name| !is_taken(name)).nth(depth).unwrap_or_default()
    }

    /// The text of a sum up to `index`, and the factor by which the word's sum differs from it.
    fn sum(
        &mut self,
        word: &[Factor],
        index: &str,
        depth: usize,
    ) -> Result<(Fraction, String), Undecided> {
        if let Some(levels) = word.iter().map(level).collect::<Option<Vec<_>>>() {
            let scale = levels.iter().map(|&(a, _, c)| Fraction::from(a).pow(c)).product();
            return Ok((scale, format!("S[{},{index}]", self.levels(word, &levels)?)));
        }
        let (letter, own) = (&word[0], self.inner_index(depth));
        let part = |poly: Fraction| Fraction::from(content(&poly));
        let mut scale = part(letter.rational.numerator()) / part(letter.rational.denominator());
        let mut summand = self.speller.quotient(&(&letter.rational / &scale), &own)?;
        summand = summand.times(&self.product(letter, &own, depth + 1)?);
        if word.len() > 1 {
            let (factor, inner) = self.sum(&word[1..], &own, depth + 1)?;
            scale *= factor;
            summand.push(&inner, 1);
        }
        Ok((scale, format!("Sum[{}, {{{own},1,{index}}}]", summand.text())))
    }

    /// The indices of a harmonic, generalized or cyclotomic sum.
    fn levels(&mut self, word: &[Factor], levels: &[(i64, i64, i64)]) -> Result<String, Undecided> {
        let join = |items: &mut dyn Iterator<Item = String>| Vec::from_iter(items).join(",");
        let is_plain = levels.iter().all(|&(a, ..)| a == 1);
        let signs = word.iter().map(|letter| letter.base.to_i64().filter(|z| matches!(z, 1 | -1)));
        if let (Some(signs), true) = (signs.collect::<Option<Vec<_>>>(), is_plain) {
            return Ok(join(&mut levels.iter().zip(signs).map(|(l, z)| (l.2 * z).to_string())));
        }
        let weights = word.iter().map(|letter| Ok(self.speller.quotient(&letter.base, "")?.text()));
        let weights = weights.collect::<Result<Vec<_>, _>>()?.join(",");
        Ok(match is_plain {
            true => format!("{},{{{weights}}}", join(&mut levels.iter().map(|l| l.2.to_string()))),
            false => {
                let triples = join(&mut levels.iter().map(|(a, b, c)| format!("{{{a},{b},{c}}}")));
                format!("{{{triples}}},{{{weights}}}")
            }
        })
    }

    /// The hypergeometric product of a factor, without its rational part.
    fn product(
        &mut self,
        factor: &Factor,
        index: &str,
        depth: usize,
    ) -> Result<Quotient, Undecided> {
        let (mut base, mut named) = (factor.base.clone(), Quotient::default());
        let mut powers = BTreeMap::<Poly, i64>::new();
        for (part, sign) in [(&factor.up, 1), (&factor.down, -1)] {
            let poly = part.to_poly(Var::N).unwrap_or_default();
            // Over the tower, factors would depend on what else it holds.
            let factors = match poly.degree() {
                0 => Vec::new(),
                _ if poly.is_algebraic() => vec![(poly, 1)],
                _ => poly.factor(),
            };
            powers.extend(factors.into_iter().map(|(poly, power)| (poly, sign * power)));
        }
        let linear = |(p, q): (i64, i64)| Poly::linear(Fraction::ratio(-p, q));
        for (top, bottom, (p, q), roots) in BINOMIALS {
            let power_of = |&(root, _): &(_, i64)| powers.get(&linear(root)).copied().unwrap_or(0);
            let own: Vec<_> = roots.iter().filter(|root| root.1 > 0).map(power_of).collect();
            let power = own.iter().copied().min_by_key(|power| power.abs()).unwrap_or(0);
            if own.iter().all(|own| own * power > 0) {
                let bottom = if bottom == 1 { index.into() } else { format!("{bottom}*{index}") };
                named.push(&format!("Binomial[{top}*{index},{bottom}]"), power);
                base *= Fraction::ratio(q, p).pow(power);
                for &(root, count) in roots {
                    *powers.entry(linear(root)).or_default() -= count * power;
                }
            }
        }
        let mut others = BTreeMap::new();
        for (poly, power) in powers.into_iter().filter(|(_, power)| *power != 0) {
            let text = if poly == linear((0, 1)) {
                format!("{index}!")
            } else if poly.degree() == 1 {
                let start = poly.evaluate(&Fraction::one());
                format!("Pochhammer[{},{index}]", self.speller.quotient(&start, "")?.text())
            } else {
                let (own, whole) = (self.inner_index(depth), poly.to_fraction(Var::N));
                let scale = if poly.is_algebraic() { Fraction::one() } else { whole.denominator() };
                base *= scale.pow(-power);
                let body = self.speller.quotient(&(whole * scale), &own)?.text();
                format!("Product[{body}, {{{own},1,{index}}}]")
            };
            others.insert(text, power);
        }
        others.iter().for_each(|(text, power)| named.push(text, *power));
        Ok(self.geometric(&base, index)?.times(&named))
    }

    fn geometric(&mut self, base: &Fraction, index: &str) -> Result<Quotient, Undecided> {
        let mut quotient = Quotient::default();
        if !base.is_one() {
            let is_below = base.numerator().is_one();
            let base = if is_below { base.denominator() } else { base.clone() };
            let text = self.speller.quotient(&base, "")?.text();
            let is_atom = text.chars().all(|c| c.is_alphanumeric() || c == '#');
            let power =
                if is_atom { format!("{text}^{index}") } else { format!("({text})^{index}") };
            quotient.push(&power, if is_below { -1 } else { 1 });
        }
        Ok(quotient)
    }
}

/// Prefers `Pochhammer[a,n]` to `a*Pochhammer[a + 1,n]/(n + a)`, for a parameter a.
fn lowered(mut product: Factor, mut constant: Constant) -> (Factor, Constant) {
    for (part, sign) in [(&mut product.up, 1), (&mut product.down, -1)] {
        let poly = part.to_poly(Var::N).filter(|poly| !poly.is_rational() && !poly.is_algebraic());
        for (linear, power) in poly.map(|poly| poly.factor()).unwrap_or_default() {
            if linear.degree() == 1 && !linear.is_rational() {
                let factor = linear.to_fraction(Var::N);
                let shorter = constant.scaled(&(&factor / linear.coefficient(0)).pow(sign * power));
                let length = |constant: &Constant| -> usize {
                    constant
                        .iter()
                        .map(|(_, c)| c.terms().len() + c.denominator().terms().len())
                        .sum()
                };
                if length(&shorter) < length(&constant) {
                    *part *= (factor.shift(Var::N, -1) / factor).pow(power);
                    constant = shorter;
                }
            }
        }
    }
    (product, constant)
}

/// The a, b and c of a letter z^k/(k + b/a)^c.
fn level(letter: &Factor) -> Option<(i64, i64, i64)> {
    let poly = letter.rational.inverse().filter(|_| letter.is_geometric())?.to_poly(Var::N)?;
    let power = poly.degree();
    let offset = poly.coefficient(power - 1) * Fraction::from(power).inverse()?;
    let (a, b) = (offset.denominator().to_i64()?, offset.numerator().to_i64()?);
    let is_readable = a <= crate::syntax::limits::DEGREE;
    (is_readable && poly == Poly::linear(offset).pow(power)).then_some((a, b, power))
}

fn weight(word: &[Factor]) -> i64 {
    word.iter().map(|letter| (-letter.rational.degree(Var::N).unwrap_or(0)).max(1)).sum()
}
