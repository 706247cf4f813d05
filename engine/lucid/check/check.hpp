#pragma once

#include "engine/lucid/program/program.hpp"
#include "engine/syntax/elaborator.hpp"

#include <cstddef>
#include <cstdint>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine::lucid {

enum class Keyword : std::uint8_t {
    // Equations: `x = E`, `first x = E`, `next x = E` and `latest x = E`.
    Define,
    First,
    Next,
    Latest,

    Assume,
    Invariant,
    Eventually,
    Claim,
};

struct Statement {
    Keyword keyword = Keyword::Define;
    syntax::Place place;
    std::size_t loop = 0;
    syntax::Node name; ///< what an equation defines, or an assertion's label if it has one
    syntax::Node term;
    syntax::Node variant;

    [[nodiscard]] bool is_equation() const { return keyword <= Keyword::Latest; }
};

/// A `lucid` item as it was written.
struct Source {
    std::string name;
    int line = 0;
    std::string_view file_text;
    std::vector<syntax::Node> declarations; ///< of inputs
    std::vector<Statement> statements;
    /// For each loop, the one around it. Loop 0 is the program, and a loop follows its outer one.
    std::vector<std::size_t> outer{0};

    /// What stands there, on one line and without comments.
    [[nodiscard]] std::string text(syntax::Place place) const;
};

/// Resolves names, infers types and checks the paper's conditions. Throws `syntax::Error`.
Program check(const Source& source, const syntax::Environment& environment);

} // namespace uriel::engine::lucid
