#pragma once

#include "engine/b/rules/model/rule.hpp"
#include "frontend/pmm/reader.hpp"

#include <stdexcept>
#include <string>

namespace uriel::tests {

/// The rules, separated by `;`, as the theory `T`. Throws on a syntax error.
inline engine::b::rules::Theory theory(const std::string& rules) {
    frontend::Diagnostics errors;
    const frontend::SourceFile source("rules.pmm", "THEORY T IS " + rules + "\nEND");
    auto theories = frontend::pmm::read(source, errors);
    if (!errors.empty()) {
        throw std::runtime_error(errors[0].message + " in " + rules);
    }
    return theories.at(0);
}

inline engine::b::rules::Formula formula(const std::string& text) {
    return theory(text).at(0).formula;
}

} // namespace uriel::tests
