#pragma once

#include "logic/terms/term.hpp"

#include <string>
#include <vector>

namespace uriel::smt {

/// Can these formulas hold together? None has a loose bound variable.
///
/// Booleans, integers, reals, pairs, arithmetic and quantifiers keep their meaning. Every other
/// type is an uninterpreted sort and every other operator an uninterpreted function, so `unsat` can
/// be trusted and `sat` is only a hint. `Trigger(formula, patterns...)` as the body of a quantifier
/// is one multi-pattern; nested ones are alternatives.
struct Query {
    logic::Terms assertions;
    /// Asserted too; after `unsat` the answer says which of them were needed.
    logic::Terms tracked;
    /// After `sat` the answer has their values.
    logic::Terms probes;
};

/// A query as SMT-LIB 2.6. Symbols are numbered as they are met, so no user's name reaches a
/// solver.
struct Script {
    explicit Script(const Query& query);

    /// Declarations and assertions, without `check-sat`.
    std::string text;
    std::size_t tracked = 0;
    std::vector<logic::Type> probes;

    /// A whole file, for a solver on the command line.
    [[nodiscard]] std::string standalone() const;
};

/// The Boolean constant that switches a tracked formula on, and the constant that equals a probe.
std::string tracker_name(std::size_t position);
std::string probe_name(std::size_t position);

} // namespace uriel::smt
