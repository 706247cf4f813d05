// Private to uriel: not installed.
#pragma once

#include "engine/syntax/names.hpp"
#include "frontend/angel/lexer.hpp"

#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::frontend::angel {

/// Text that has a meaning, but probably not the one that its writer had in mind.
struct Misreading {
    int line = 0;
    std::string message; ///< names both readings
};

/// Those in one item: a comment that may be the rest of a term, and a `^` that may be a
/// conjunction. `text` is the whole file's, and `names` are those declared outside the item.
std::vector<Misreading> misreadings(std::span<const Token> item, std::string_view text,
                                    const engine::syntax::Names& names);

} // namespace uriel::frontend::angel
