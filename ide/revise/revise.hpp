// Private to uriel: not installed.
#pragma once

#include "ide/editing/document.hpp"

#include <cstdint>
#include <optional>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::ide::revise {

/// What becomes of later steps whose specifications are gone.
enum class Stranded : std::uint8_t { Removed, CommentedOut, Left };

struct Replacement {
    std::string label;
    std::string tactic;
};

struct Revision {
    std::size_t step = 0;                   ///< from 0
    std::optional<Replacement> replacement; ///< none to remove the step
    Stranded stranded = Stranded::CommentedOut;
};

struct Revised {
    std::string text;
    std::vector<std::size_t> stranded; ///< steps of the original, from 0
};

/// Removes or replaces one step of a development of the document, which was read from `written`.
/// Each later step gets the `at` that keeps it on its specification. A replacement that is in error
/// is put in all the same, for a check to report. Throws `driver::UsageError`.
Revised revise(const editing::Document& document, std::string_view written,
               const engine::Development& development, const Revision& revision,
               obligations::Prover& prover);

} // namespace uriel::ide::revise
