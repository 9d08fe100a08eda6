//! Closed forms as text: grouped by sum, each product and sum under its most familiar name.

use super::combination::outer;
use super::pieces::Bound;
use super::quotient::Quotient;
use super::speller::Speller;
use super::sums::{WrittenLetter, WrittenSum};
use rayon::prelude::*;
use std::collections::{BTreeMap, HashMap};
use std::rc::Rc;
use sumflow_algebra::{Fraction, Poly, Undecided, Var};
use sumflow_sums::conjugates::{self, Factor, Shape, Terms};
use sumflow_sums::{Constant, Letter, Monomial, Polynomial, PolynomialTerm};
use sumflow_systems::problem::Symbols;

/// `Binomial[a*n,b*n]` has the ratio c Product[(n - r)^e], listed as (a, b, c, [(r, e)]).
/// The last row takes the halves that the others leave.
#[allow(clippy::type_complexity)]
const BINOMIALS: [(i64, i64, (i64, i64), &[((i64, i64), i64)]); 3] = [
    (4, 2, (16, 1), &[((1, 4), 1), ((3, 4), 1), ((1, 2), -1), ((0, 1), -1)]),
    (3, 1, (27, 4), &[((1, 3), 1), ((2, 3), 1), ((1, 2), -1), ((0, 1), -1)]),
    (2, 1, (4, 1), &[((1, 2), 1), ((0, 1), -1)]),
];

/// With fewer summands, one thread writes them all.
const SHARE: usize = 4000;

/// A longer sum is for a program, and stays flat: that lets it be cut into parts anywhere.
const READABLE: usize = 200;

/// The weight, the powers of sums and the product, by which summands are sorted.
type Rank = (i64, Vec<((i64, usize, String), i64)>, Option<String>);
type Entry<'a> = (&'a PolynomialTerm, &'a Fraction);

/// The sum of the coefficients, times a product and some sums.
struct Summand {
    rank: Rank,
    coefficients: Vec<Quotient>,
    product: Quotient,
    sums: Quotient,
}

/// Writes closed forms in Mathematica syntax.
pub struct Printer {
    pub(crate) speller: Speller,
    pub(super) bound: Bound,
    /// By address, which the copy keeps in use. None holds an algebraic number.
    pub(super) letters: HashMap<usize, (Letter, Rc<WrittenLetter>)>,
    /// Nor do these.
    products: BTreeMap<Factor, Quotient>,
}

impl Printer {
    /// A printer whose index is `n`.
    pub fn new(symbols: &Symbols) -> Printer {
        Printer::with_index(symbols, "n")
    }

    /// A printer with another name for the index, or the variable.
    pub fn with_index(symbols: &Symbols, index: &str) -> Printer {
        Printer::up_to(symbols, Bound::plain(index))
    }

    pub(super) fn up_to(symbols: &Symbols, bound: Bound) -> Printer {
        Printer {
            speller: Speller::new(symbols),
            bound,
            letters: HashMap::new(),
            products: BTreeMap::new(),
        }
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
        let mut all = match plain.iter().any(is_algebraic) {
            true => self.algebraic_terms(plain)?,
            false => self.plain_terms(&plain)?,
        };
        all.extend(self.root_sums(&traced)?);
        Ok(Quotient::sum(&all))
    }

    /// Full sets of conjugates become a `RootSum`.
    fn algebraic_terms(&mut self, plain: Vec<Entry>) -> Result<Vec<Quotient>, Undecided> {
        let mut terms: Terms = plain.into_iter().map(|(t, c)| (Shape::of(t), c.clone())).collect();
        let root_sums = self.speller.slot.map(|slot| conjugates::extract(&mut terms, slot));
        self.speller.numbers.prefer(terms.keys().flat_map(Shape::numbers));

        let mut all = self.terms(terms)?;
        for (minimal, terms) in root_sums.unwrap_or_default() {
            let (roots, body) = (self.speller.function(&minimal)?, self.terms(terms)?);
            let mut quotient = Quotient::default();
            quotient.push(&format!("RootSum[{roots}, {}&]", Quotient::sum(&body)), 1);
            all.push(quotient);
        }
        Ok(all)
    }

    /// Without algebraic numbers, any thread can write a share.
    fn plain_terms(&mut self, plain: &[Entry]) -> Result<Vec<Quotient>, Undecided> {
        self.speller.numbers.prefer([]);
        let groups = plain.chunk_by(|a, b| a.0.sums == b.0.sums && a.0.product == b.0.product);
        let groups = Vec::from_iter(groups);
        let write = |printer: &mut Printer, group: &&[Entry]| {
            let constant =
                group.iter().map(|&(term, c)| (term.constants.clone(), c.clone())).collect();
            let sums: Result<_, _> =
                group[0].0.sums.iter().map(|word| printer.plain_sum(word)).collect();
            printer.summand(sums?, Factor::product(&group[0].0.product), constant)
        };
        let (symbols, bound) = (self.speller.symbols.clone(), self.bound.clone());
        let summands: Result<_, _> = match groups.len() < 2 * SHARE {
            true => groups.iter().map(|group| write(self, group)).collect(),
            false => {
                let shares = groups.par_iter().with_min_len(SHARE);
                shares.map_init(|| Printer::up_to(&symbols, bound.clone()), write).collect()
            }
        };
        summands.map(sorted)
    }

    pub(crate) fn constant_terms(
        &mut self,
        constant: &Constant,
    ) -> Result<Vec<Quotient>, Undecided> {
        let mut terms = Vec::new();
        for (constants, coefficient) in constant.iter() {
            let mut term = match self.bound.section {
                Bound::WHOLE => self.speller.quotient(coefficient, &self.bound.index)?,
                section => {
                    self.speller.quotient(&section.extend(coefficient), &self.bound.index)?
                }
            };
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
        let summands = groups.into_iter().map(|((sums, product), constant)| {
            let sums: Result<_, _> = sums.into_iter().map(|word| self.any_sum(word)).collect();
            self.summand(sums?, product, constant)
        });
        summands.collect::<Result<_, _>>().map(sorted)
    }

    fn summand(
        &mut self,
        mut sums: Vec<WrittenSum>,
        product: Factor,
        constant: Constant,
    ) -> Result<Summand, Undecided> {
        let (product, constant) = lowered(product, constant);
        let factors = match self.products.get(&product) {
            Some(known) => known.clone(),
            None => self.product(&product, &self.bound.clone(), 0)?,
        };
        let product_text = (!product.is_one()).then(|| factors.clone().text());
        // A variable's name may depend on the sum over roots around it.
        if product.is_geometric() && product.base.as_rational().is_some() {
            self.products.entry(product).or_insert_with(|| factors.clone());
        }
        let scale = sums.iter().map(|sum| sum.scale.clone()).product();
        let weight = sums.iter().map(|sum| sum.key.0).sum();
        sums.sort_by(|a, b| a.key.cmp(&b.key));
        let mut powers = Vec::from_iter(sums.into_iter().map(|sum| (sum.key, 1)));
        powers.dedup_by(|later, kept| (later.0 == kept.0).then(|| kept.1 += 1).is_some());
        let mut sums = Quotient::default();
        powers.iter().for_each(|((.., text), power)| sums.push(text, *power));
        let coefficients = self.constant_terms(&constant.scaled(&scale))?;
        Ok(Summand { rank: (weight, powers, product_text), coefficients, product: factors, sums })
    }

    /// The hypergeometric product of a factor, without its rational part.
    pub(super) fn product(
        &mut self,
        factor: &Factor,
        bound: &Bound,
        depth: usize,
    ) -> Result<Quotient, Undecided> {
        let index = bound.times(1);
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
                named.push(
                    &format!("Binomial[{},{}]", bound.times(top), bound.times(bottom)),
                    power,
                );
                base *= Fraction::ratio(q, p).pow(power);
                for &(root, count) in roots {
                    *powers.entry(linear(root)).or_default() -= count * power;
                }
            }
        }
        let mut others = BTreeMap::new();
        for (poly, power) in powers.into_iter().filter(|(_, power)| *power != 0) {
            let text = if poly == linear((0, 1)) {
                bound.atom() + "!"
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
        Ok(self.geometric(&base, &bound.atom())?.times(&named))
    }

    pub(crate) fn geometric(
        &mut self,
        base: &Fraction,
        index: &str,
    ) -> Result<Quotient, Undecided> {
        let mut quotient = Quotient::default();
        if !base.is_one() {
            let is_below = base.numerator().is_one();
            let base = if is_below { base.denominator() } else { base.clone() };
            let text = self.speller.quotient(&base, "")?.text();
            let is_atom = outer(&text, b"+-*/^").is_empty();
            let power =
                if is_atom { format!("{text}^{index}") } else { format!("({text})^{index}") };
            quotient.push(&power, if is_below { -1 } else { 1 });
        }
        Ok(quotient)
    }
}

fn is_algebraic((term, coefficient): &Entry) -> bool {
    let letters = term.sums.iter().flat_map(|word| word.letters());
    let mut parts = letters.flat_map(|letter| [letter.product().ratio(), letter.rational()]);
    coefficient.is_algebraic()
        || term.product.ratio().is_algebraic()
        || parts.any(Fraction::is_algebraic)
}

/// The terms, simplest first. A product that several have, such as `(-1)^n`, is pulled out of them.
fn sorted(mut summands: Vec<Summand>) -> Vec<Quotient> {
    summands.par_sort_by(|a, b| a.rank.cmp(&b.rank));
    let flat = |it: Summand| Quotient::distributed(it.coefficients, &it.product.times(&it.sums));
    if summands.len() > READABLE {
        return summands.into_par_iter().flat_map_iter(flat).collect();
    }
    let mut groups: Vec<Vec<Summand>> = Vec::new();
    for summand in summands {
        match groups.iter_mut().find(|group| group[0].rank.2 == summand.rank.2) {
            Some(group) => group.push(summand),
            None => groups.push(vec![summand]),
        }
    }
    let pulled_out = |group: Vec<Summand>| match &group[..] {
        [first, .., last] if first.rank.2.is_some() => {
            let product = last.product.clone();
            let rest = |it: Summand| Quotient::distributed(it.coefficients, &it.sums);
            let sum = Quotient::of_signed_sum(group.into_iter().flat_map(rest).collect());
            vec![product.times(&sum)]
        }
        _ => group.into_iter().flat_map(flat).collect(),
    };
    groups.into_iter().flat_map(pulled_out).collect()
}

/// Prefers `Pochhammer[a,n]` to `a*Pochhammer[a + 1,n]/(n + a)`, for a parameter a.
fn lowered(mut product: Factor, mut constant: Constant) -> (Factor, Constant) {
    if product.is_geometric() {
        return (product, constant);
    }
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
