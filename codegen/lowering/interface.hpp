// Private to uriel: not installed.
#pragma once

#include "codegen/lowering/statements.hpp"
#include "engine/semantics/testing/input_space.hpp"

namespace uriel::codegen {

/// How an item's constants and variables meet its caller.
struct Interface {
    /// The names that bear on it, and what is required of them. Its precondition is the last.
    engine::semantics::InputSpace space;
    Names inputs;  ///< those whose initial values matter
    Names changed; ///< those that the code may change
    /// Changed, but no input, and some runs leave them as they start.
    Names sometimes_kept;
    /// Inputs that are no parameters, each with the array whose length it is.
    std::unordered_map<logic::Term, logic::Term> lengths;
    /// Unbounded integers, locals too, whose values are proved to fit a machine word.
    Ranges in_words;
    Classes classes; ///< of the modules that it uses

    [[nodiscard]] bool is_result(logic::Term name) const {
        return changed.contains(name) && !inputs.contains(name);
    }
};

/// Lowers the code once in vain, to see what it reads and what it stores.
Interface interface_of(const Subject& subject, const Context& context);

/// The unbounded variables of some lowered code that are proved to fit a machine word. One that is
/// `given` comes with what is known of its first value; any other gets that from the code.
Ranges words_in(const CodeLowering& code, const std::map<logic::Term, logic::Terms>& given,
                const Knowledge& knowledge, obligations::Prover& prover);

/// Whether the formula is a conjunct of one of the space's axioms, which no width may rest on: the
/// head of the file lists only those that the verification leant on.
bool is_axiom(logic::Term formula, const engine::semantics::InputSpace& space);
/// What follows from an array's being in memory; `true` for any other variable.
logic::Term size_bound_of(const logic::Declaration& declared);

/// Tells the lowering what holds at the start, given that the caller meets the precondition.
void assume_precondition(const Subject& subject, const Interface& interface, CodeLowering& code,
                         Knowledge& knowledge);

} // namespace uriel::codegen
