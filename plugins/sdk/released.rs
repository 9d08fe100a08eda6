//! The paths under which plugins find the mathematics. They are released, so they stay wherever
//! the code behind them moves. Each item is named, so that none is released by accident.

/// Exact arithmetic on FLINT.
pub mod algebra {
    pub use sumflow_algebra::{
        Approximation, Classical, Fraction, Generator, Integer, Laurent, Poly, Rational, Root,
        Undecided, Var, adjoin_root, factor_over_tower, lift, norm, owned_operators, reset,
        ring_operators, roots, tentatively,
    };

    pub mod linear {
        pub use sumflow_algebra::linear::{Bareiss, Combination, Reduced, Span, determinant};
    }
    pub mod modular {
        pub use sumflow_algebra::modular::{Echelon, Factor, Factors, Prime};
    }
}

/// Definite sums and integrals, and what is found for them.
pub mod definite {
    pub use sumflow_definite::{Definite, Ending, Expanded, Failure, Level, Range, Sum, Tree};
}

/// Nested sums in normal form.
pub mod sums {
    pub use sumflow_sums::{
        Constant, Dilator, Evaluator, Expr, IndependentSums, Letter, Monomial, Multiplier,
        PartialFractions, Pole, Polynomial, PolynomialTerm, Product, Residues, Sequence, Summer,
        Term, Word,
    };

    pub mod integrals {
        pub use sumflow_sums::integrals::{
            Branch, GeneratingFunctions, IntegralTerm, Kernel, Puiseux, linear_factor,
        };
    }
    pub mod shift_class {
        pub use sumflow_sums::shift_class::{product_representative, representative};
    }
}

/// The problem, and the report on it.
pub mod problem {
    pub use sumflow_constants::Truncated;
    pub use sumflow_ore::form::{Derivation, Form, Function, derivative};
    pub use sumflow_systems::problem::{
        Ansatz, BlockSummary, Coefficient, Known, Need, Problem, Report, SolvedRecurrence, Status,
        Symbols, Unknown, Wanted,
    };
}

/// The steps from a system to closed forms.
pub mod ore {
    pub mod form {
        pub use sumflow_ore::form::{
            Row, beyond_poles, beyond_resonances, derive, lowest_coefficient, powers,
            regulator_power, regulator_valuation, select, series_coefficient, shift, solve_for,
            substitute, term,
        };
    }
    pub mod recurrence {
        pub use sumflow_ore::fit::fit;
        pub use sumflow_ore::recurrence::{Outcome, Recurrence, Solver, apply, common_multiple};
    }
    pub mod series {
        pub use sumflow_systems::series::{
            Boundary, Branch, Family, Free, Local, Obstacle, Series, System, Verdict,
        };
    }
    pub mod solution {
        pub use sumflow_systems::solution::{
            Coefficient, Implicit, Obstruction, Solution, Values, initial_values, solve,
        };
    }
    pub mod uncoupling {
        pub use sumflow_systems::blocks::{
            Block, Equation, Names, Regulator, first_order, form_text, name_right_sides,
            recurrence_system, remove_singular_part, split,
        };
        pub use sumflow_systems::uncoupling::{
            Recurrences, Step, choose, filter_aliens, recurrences, reduce_gcd, uncouple,
        };

        pub mod rules {
            pub use sumflow_systems::blocks::rules::{Rules, apply, take};
        }
    }
}

/// Reading and printing.
pub mod formats {
    pub mod closed {
        pub use sumflow_formats::closed::{Direct, Failure, Reader, XSpace, scope_of, simplify};
        pub use sumflow_formats::print::Printer;
    }
    pub mod convert {
        pub use sumflow_formats::convert::{
            Scope, Term, check_symbol, each_symbol, linear_terms, power, product, sum,
        };
    }
    pub mod ibp {
        pub use sumflow_formats::ibp::{
            Difference, Integral, Master, Matrices, Matrix, Reducer, Right, Rule, Sum, Symbol,
            Table, after_preamble, not_square, own_name, read_masters, single,
        };
    }
    pub mod problem {
        pub use sumflow_formats::problem::{Expanded, Files, Reading, Survey, names_moments};
    }
    pub mod syntax {
        pub use sumflow_formats::syntax::{
            Diagnostic, Dialect, Fault, Kind, Node, Parser, Source, Span, Token, limits, nearest,
            parse, parse_statements,
        };
    }
    pub mod value {
        pub use sumflow_constants::{Series, is_builtin, normal, valuation};
        pub use sumflow_formats::value::{Expander, constant, parameters};
    }
    pub mod write {
        pub use sumflow_formats::write::{form, html, latex, mathematica, symbols, text, wrap};
    }
}

/// The artifact types that the built-in stages exchange.
pub mod stages {
    pub use sumflow_stages::inputs::{ClosedArtifact, DefiniteArtifact};
    pub use sumflow_stages::{
        BlockArtifact, BoundaryArtifact, Claim, ClosedFormsArtifact, Format, GuessesArtifact,
        Limit, MomentsArtifact, MomentsSource, Outcome, ProblemArtifact, RecurrencesArtifact,
        Request, SolutionArtifact, Subject, Tactic, ValuesArtifact, before_task, guess_pipeline,
        inspect_pipeline, refusal, registry, standard_pipeline,
    };
}
