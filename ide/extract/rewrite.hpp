// Private to uriel: not installed.
#pragma once

#include "ide/extract/extract.hpp"
#include "ide/extract/generalise.hpp"

#include <cstdint>
#include <string>
#include <string_view>

namespace uriel::ide::extract {

/// `Tactic name(...) ... end`, on as many lines as it needs.
std::string definition_text(const std::string& name, const Generalised& general);

/// What becomes of the `let`s among the steps.
enum class Lets : std::uint8_t {
    Kept, ///< above the new step, which uses them
    /// In the new step, for they mention names that it introduces. They stay below it if later
    /// steps use them.
    Expanded,
};

/// `written`, with the definition above the development, and the new step in place of the stretch.
/// The comments among the old steps stay.
std::string rewritten(const editing::Document& document, std::string_view written,
                      const engine::Development& development, const Stretch& stretch,
                      const Extraction& made, Lets lets);

} // namespace uriel::ide::extract
