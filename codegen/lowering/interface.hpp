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

    [[nodiscard]] bool is_result(logic::Term name) const {
        return changed.contains(name) && !inputs.contains(name);
    }
};

/// Lowers the code once in vain, to see what it reads and what it stores.
Interface interface_of(const Subject& subject, const Context& context,
                       const engine::syntax::Names& names);

/// Tells the lowering what holds at the start, given that the caller meets the precondition.
void assume_precondition(const Subject& subject, const Interface& interface, CodeLowering& code,
                         Knowledge& knowledge);

} // namespace uriel::codegen
