#pragma once

#include "engine/lucid/program/program.hpp"

#include <span>

// Lucid's three-valued logic, written in the two-valued one of the solvers.
namespace uriel::engine::lucid {

/// A value that may be undefined.
struct Partial {
    logic::Term defined;
    logic::Term value; ///< means nothing where it is not defined
    logic::Term yes;   ///< of a truth value: it is true
    logic::Term no;    ///< of a truth value: it is false

    static Partial of(logic::Term value, logic::Term defined = {});
    static Partial undefined(logic::Type type);
    [[nodiscard]] bool is_total() const { return defined.is(logic::Op::True); }
};

/// These leave out what `true` and `false` decide.
logic::Term all_of(logic::Term a, logic::Term b);
logic::Term any_of(logic::Term a, logic::Term b);
logic::Term opposite(logic::Term formula);
logic::Term provided(logic::Term condition, logic::Term formula);

Partial conjoin(const Partial& a, const Partial& b);
/// Undefined where the condition fails.
Partial only_if(logic::Term condition, const Partial& a);
Partial choose(logic::Term condition, const Partial& then, const Partial& otherwise);
logic::Term identical(const Partial& a, const Partial& b);

/// The value at one time of a stream that needs its operands at that time alone.
Partial combine(const Stream& stream, std::span<const Partial> operands);

} // namespace uriel::engine::lucid
