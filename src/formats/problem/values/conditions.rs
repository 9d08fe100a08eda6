//! `[[conditions]]`: what holds away from x = 0.

use super::branch::Context;
use super::conditions_file::ConditionsFile;
use super::initial::Values;
use crate::convert::decimals::with_exact_decimals;
use crate::problem::file::document::Item;
use crate::problem::file::expression::Expression;
use crate::problem::symbols::heads::key;
use crate::syntax::Diagnostic;
use std::collections::BTreeMap;
use sumflow_algebra::{Fraction, Var};
use sumflow_constants::Series;
use sumflow_systems::points::{Condition, Demand, Point};
use sumflow_systems::problem::Need;

/// The conditions of a problem, as they are written.
#[derive(Default)]
pub(crate) struct Conditions {
    listed: Vec<Listed>,
    pub files: Vec<ConditionsFile>,
}

struct Listed {
    at: Place,
    regular: Vec<usize>,
    values: Vec<(usize, Expression)>,
}

/// A point. Infinity has no expression.
#[derive(Clone)]
pub(super) struct Place {
    expression: Option<Expression>,
    pub text: String,
}

impl Context<'_, '_> {
    /// `true` stands for the first `count` unknowns. `equations` show a file's order of arguments.
    pub fn conditions(
        &mut self,
        count: usize,
        equations: &[&Expression],
    ) -> Result<Conditions, Diagnostic> {
        let elements = |key| self.document.get(key).map_or(&[][..], Item::elements);
        let (listed, files) = (elements("conditions"), elements("conditions_file"));
        Ok(Conditions {
            listed: listed.iter().map(|item| self.listed(item, count)).collect::<Result<_, _>>()?,
            files: files
                .iter()
                .map(|item| self.conditions_file(item, equations))
                .collect::<Result<_, _>>()?,
        })
    }

    fn listed(&mut self, table: &Item, count: usize) -> Result<Listed, Diagnostic> {
        const EXAMPLE: &str =
            r#"write { at = "-1", regular = true } or { at = "1", values = { I1 = "..." } }"#;
        table.only(&["at", "regular", "values"]).map_err(|error| error.help(EXAMPLE))?;
        let at = table
            .get("at")
            .ok_or_else(|| table.error("this condition has no `at`").help(EXAMPLE))?;
        let source = at.expression()?;
        let at = self.place(Expression::whole(with_exact_decimals(&source)), source.text())?;
        let regular = match table.get("regular").map(|item| (item, item.boolean())) {
            None | Some((_, Some(false))) => Vec::new(),
            Some((_, Some(true))) => (0..count).collect(),
            Some((names, None)) => {
                names.elements().iter().map(|it| self.named(it)).collect::<Result<_, _>>()?
            }
        };
        let mut values = Vec::new();
        for item in table.section("values")? {
            let unknown = self.position(item)?;
            if at.expression.is_none() {
                return Err(item
                    .key_error("at infinity, only regularity can be asked for")
                    .unsupported()
                    .help("substitute = \"x -> 1/x\" moves it to 0"));
            } else if values.iter().any(|(other, _)| *other == unknown) {
                return Err(item.key_error("this value is given twice"));
            }
            values.push((unknown, self.occurrences.given(item)?));
        }
        match regular.is_empty() && values.is_empty() {
            true => Err(table.error("this condition asks for nothing").help(EXAMPLE)),
            false => Ok(Listed { at, regular, values }),
        }
    }

    pub(super) fn place(&mut self, point: Expression, text: &str) -> Result<Place, Diagnostic> {
        let is_infinite = point.with(|node| {
            Ok(node
                .symbol()
                .is_some_and(|it| ["Infinity", "ComplexInfinity", "infinity", "inf"].contains(&it)))
        })?;
        let expression = Some(point).filter(|_| !is_infinite);
        expression.iter().try_for_each(|point| self.occurrences.whole_coefficient(point))?;
        Ok(Place { expression, text: text.trim().to_owned() })
    }

    /// The position of the unknown that a string names.
    fn named(&self, item: &Item) -> Result<usize, Diagnostic> {
        item.text().map_err(|_| item.error("`regular` needs true, or a list of unknowns"))?;
        let name = Expression::of(item)?.with(|node| Ok(key(node, &self.settings.families)))?;
        let position = name.and_then(|name| self.unknowns.iter().position(|head| head.is(&name)));
        position.ok_or_else(|| item.error("this is not among the unknowns"))
    }
}

impl Conditions {
    pub fn is_empty(&self) -> bool {
        self.listed.is_empty() && self.files.is_empty()
    }

    pub fn expanded(&self, values: &Values) -> Result<Vec<Condition>, Diagnostic> {
        let mut all = Vec::new();
        for (number, Listed { at, regular, values: given }) in self.listed.iter().enumerate() {
            let mut series = BTreeMap::new();
            for (unknown, value) in given {
                series.insert(
                    *unknown,
                    number_of(value, format!("condition-{number}-{unknown}"), values)?,
                );
            }
            let regular = (!regular.is_empty()).then(|| Demand::Regular(regular.clone()));
            for demand in
                regular.into_iter().chain((!series.is_empty()).then_some(Demand::Values(series)))
            {
                all.push(Condition { at: at.point(values)?, text: at.text.clone(), demand });
            }
        }
        for (number, file) in self.files.iter().enumerate() {
            all.push(file.condition(number, values)?);
        }
        Ok(all)
    }
}

/// A value at a point, which is free of the variable. `name` tells it from the other inputs.
pub(super) fn number_of(
    value: &Expression,
    name: String,
    values: &Values,
) -> Result<Series, Diagnostic> {
    let series = values.value(value, Need::default(), name)?;
    let logarithm = values.scopes.symbols.logarithm();
    if series.value.keys().any(|constants| constants.split_off(&logarithm).0 != 0) {
        return Err(value.error(format!("a value at a point cannot hold {logarithm}")));
    }
    Ok(Series { value: values.scope().field.constant(series.value), ..series })
}

impl Place {
    pub fn point(&self, values: &Values) -> Result<Point, Diagnostic> {
        let Some(expression) = &self.expression else { return Ok(Point::Infinity) };
        let point: Fraction = expression.with(|node| values.scope().fraction(node))?;
        match point.depends_on(Var::EP) {
            true => Err(expression.error("a point cannot depend on the regulator")),
            false => Ok(Point::At(point)),
        }
    }
}
