// Private to uriel: not installed.
#pragma once

#include "ide/editing/document.hpp"
#include "obligations/prover.hpp"

#include <cstddef>
#include <string>
#include <string_view>

namespace uriel::ide::extract {

struct Stretch {
    std::string development;
    std::size_t first = 1; ///< steps count from 1
    std::size_t last = 1;
    std::string name; ///< for the tactic
};

struct Extraction {
    std::string definition; ///< `Tactic ... end`
    std::string step;       ///< the one step that does what the stretch did
    std::string text;       ///< the whole file, with those two and without the stretch
};

/// Throws `UsageError` when there is none.
std::shared_ptr<const engine::Development> development_named(const editing::Document& document,
                                                             const std::string& name);

/// Makes a tactic of some steps, with their arguments as its parameters, and checks that with it
/// the development reaches the same program and owes the same obligations. `written` is the
/// document's text with the user's own punctuation. Throws `UsageError`, saying why it cannot.
Extraction extract(const editing::Document& document, std::string_view written,
                   const Stretch& stretch, obligations::Prover& prover);

} // namespace uriel::ide::extract
