#pragma once

#include <string>
#include <string_view>

// Any bytes go in, and what comes out is ASCII that LaTeX can only print. A character that its
// standard fonts lack is shown by its code.
namespace uriel::report::latex {

std::string roman(std::string_view text);
std::string typewriter(std::string_view text);
/// A formula, program or tactic in the `.angel` notation, between `$` signs.
std::string mathematics(std::string_view text);

} // namespace uriel::report::latex
