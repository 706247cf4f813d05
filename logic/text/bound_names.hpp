// Private to uriel: not installed.
#pragma once

#include "logic/terms/term.hpp"

#include <span>
#include <string>
#include <unordered_set>

namespace uriel::logic {

/// Spells bound variables so that none reads as a name that a term uses.
class BoundNames {
public:
    explicit BoundNames(Term term);

    /// `outer` are the bound variables that are in scope already.
    [[nodiscard]] std::string name_for(const Binding& binding,
                                       std::span<const std::string> outer) const;

private:
    std::unordered_set<std::string> taken_;
};

} // namespace uriel::logic
