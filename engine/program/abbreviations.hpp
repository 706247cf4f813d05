// Private to uriel: not installed.
#pragma once

#include "engine/program/program.hpp"
#include "logic/text/printer.hpp"

#include <string>
#include <vector>

namespace uriel::engine {

/// The `let`s that are in force at a place. They were expanded when the text was read; this puts
/// their names back, for printing alone.
struct Abbreviations {
    struct Entry {
        std::string name;
        logic::Terms parameters;
        logic::Term term;

        bool operator==(const Entry& other) const = default;
    };
    std::vector<Entry> entries; ///< latest first

    /// The result prints as `inv`, `match(s, j + 1)` or `inv[k \ k + 1]` where the term holds what
    /// those stand for. It is fit for nothing else.
    [[nodiscard]] logic::Term folded(logic::Term term,
                                     logic::Spelling spelling = logic::Spelling::Ascii) const;
    [[nodiscard]] Program folded(const Program& program,
                                 logic::Spelling spelling = logic::Spelling::Ascii) const;
};

} // namespace uriel::engine
