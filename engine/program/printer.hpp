#pragma once

#include "engine/program/program.hpp"
#include "logic/text/printer.hpp"

#include <cstddef>
#include <span>
#include <string>
#include <vector>

// What is printed here parses back to an equal program. An empty frame prints as `: [pre, post]`,
// and a procedure without parameters as `proc p = (body)`.
namespace uriel::engine {

/// On one line.
std::string to_string(const Program& program, logic::Spelling spelling = logic::Spelling::Ascii);
/// Indented, a statement a line, without a last line end.
std::string to_lines(const Program& program, logic::Spelling spelling = logic::Spelling::Ascii);

struct Listing {
    struct Span {
        std::size_t begin = 0;
        std::size_t end = 0;
    };
    std::string text;                 ///< as `to_lines` gives it
    std::vector<Span> specifications; ///< the bytes of each open one, from left to right
};
Listing to_listing(const Program& program, logic::Spelling spelling = logic::Spelling::Ascii);

/// `val a, b : Z; res c : N`
std::string to_string(std::span<const Parameter> parameters,
                      logic::Spelling spelling = logic::Spelling::Ascii);

} // namespace uriel::engine
