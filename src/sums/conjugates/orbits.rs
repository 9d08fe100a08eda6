//! Finds the terms of a polynomial that are conjugates of one another.

use super::shape::Shape;
use std::collections::{BTreeMap, BTreeSet};
use sumflow_algebra::subfield::{Field, complexity};
use sumflow_algebra::{Fraction, Poly, Var};

/// Quadratic conjugates are written out, as `Sqrt` or `I`, up to this many pairs. Complex sums
/// never are, since they hide that the total is real.
const PAIRS: usize = 2;

/// Terms with their coefficients.
pub type Terms = BTreeMap<Shape, Fraction>;

/// Takes full sets of conjugates out of `terms`. Each comes back as one term in `slot`, under the
/// polynomial over whose roots it is summed.
pub fn extract(terms: &mut Terms, slot: Var) -> Vec<(Poly, Terms)> {
    let numbers: BTreeSet<_> = terms.keys().flat_map(Shape::numbers).collect();
    let mut families = BTreeMap::<_, Vec<(Fraction, Field)>>::new();
    for number in numbers {
        let (field, minimal) = Field::of(&number);
        families.entry((complexity(&minimal), minimal)).or_default().push((number, field));
    }
    let (mut sums, mut tried) = (Vec::new(), Vec::<(usize, Field)>::new());
    for ((_, minimal), mut roots) in families {
        // Any other generator of a field would find the same orbits.
        let is_tried = tried.iter().any(|(degree, field)| {
            *degree == roots.len() && roots.iter().any(|(root, _)| field.express(root).is_some())
        });
        if roots.len() as i64 == minimal.degree() && !is_tried {
            let mut rest = terms.clone();
            let sum = orbits(&mut rest, &roots, slot);
            tried.push((roots.len(), roots.swap_remove(0).1));
            let discriminant =
                minimal.coefficient(1).pow(2) - minimal.coefficient(0) * Fraction::from(4);
            let is_complex = discriminant.as_rational().is_some_and(|d| d.is_negative());
            let has_sums = sum.keys().any(|shape| !shape.sums.is_empty());
            let is_plain = minimal.degree() == 2 && !(is_complex && has_sums);
            if sum.len() > if is_plain { PAIRS } else { 0 } {
                *terms = rest;
                sums.push((minimal, sum));
            }
        }
    }
    sums
}

fn orbits(terms: &mut Terms, roots: &[(Fraction, Field)], slot: Var) -> Terms {
    let (root, field) = &roots[0];
    let (mut templates, mut written) =
        (Vec::new(), remembering(|part| in_slot(part, root, field, slot)));
    for (shape, coefficient) in terms.iter().filter(|(shape, _)| !shape.numbers().is_empty()) {
        let template = shape.map(&mut written);
        let coefficient = field.polynomial(coefficient).map(|poly| poly.to_fraction(slot));
        templates.extend(template.zip(coefficient));
    }
    // Several members of an orbit can be written in one root. The shortest form wins.
    templates.sort_by_cached_key(|(shape, coefficient)| {
        let mut size = 0;
        shape.map(&mut |part| {
            size += part.terms().len() + part.denominator().terms().len();
            Some(part.clone())
        });
        (shape.product.base != Fraction::var(slot), size, shape.clone(), coefficient.clone())
    });
    let mut sum = Terms::new();
    let conjugates =
        roots.iter().map(|(root, _)| (root, remembering(|part| part.substitute(slot, root))));
    let mut conjugates = Vec::from_iter(conjugates);
    for (template, coefficient) in templates {
        let images = conjugates.iter_mut().map(|(root, conjugate)| {
            let shape = template.map(conjugate)?;
            (*terms.get(&shape)? == coefficient.substitute(slot, root)?).then_some(shape)
        });
        let images = images.collect::<Option<BTreeSet<_>>>();
        if let Some(images) = images.filter(|images| images.len() == roots.len()) {
            images.iter().for_each(|shape| drop(terms.remove(shape)));
            sum.insert(template, coefficient);
        }
    }
    sum
}

/// Many terms share few letters.
fn remembering(
    map: impl Fn(&Fraction) -> Option<Fraction>,
) -> impl FnMut(&Fraction) -> Option<Fraction> {
    let mut known = BTreeMap::new();
    move |part| match part.as_rational() {
        Some(_) => Some(part.clone()),
        None => known.entry(part.clone()).or_insert_with_key(&map).clone(),
    }
}

/// A value as a function of the root: a multiple of a low power if it is one, as 1/# reads
/// better than #^2 - 1.
fn in_slot(value: &Fraction, root: &Fraction, field: &Field, slot: Var) -> Option<Fraction> {
    if !value.is_algebraic() {
        return Some(value.clone());
    }
    let multiple = [1, -1, 2, -2, 3, -3].into_iter().find_map(|power| {
        let factor = value * root.pow(-power);
        (!factor.is_algebraic()).then(|| factor * Fraction::var(slot).pow(power))
    });
    multiple.or_else(|| Some(field.polynomial(value)?.to_fraction(slot)))
}
