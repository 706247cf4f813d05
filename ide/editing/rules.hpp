// Private to uriel: not installed.
#pragma once

#include "engine/laws/law.hpp"
#include "engine/syntax/names.hpp"

#include <string>
#include <string_view>
#include <vector>

namespace uriel::ide::editing {

struct RuleParameter {
    std::string name;
    std::string_view kind; ///< what to write for it, in words; empty when a tactic does not say
    bool optional = false;
};

/// A law or a tactic, as an editor offers it. One of `law` and `tactic` is set.
struct Rule {
    std::string name;
    std::string signature;
    std::vector<RuleParameter> parameters;
    std::string documentation;
    const engine::Law* law = nullptr;
    const engine::syntax::TacticDefinition* tactic = nullptr;

    [[nodiscard]] std::string_view keyword() const { return law != nullptr ? "law" : "tactic"; }
    /// Its name, then a law's other names.
    [[nodiscard]] std::vector<std::string> spellings() const;
};

Rule rule_of(const engine::Law& law);
Rule rule_of(const engine::syntax::TacticDefinition& tactic);
/// Every law, then the tactics among the names.
std::vector<Rule> rules_in(const engine::syntax::Names& names);

} // namespace uriel::ide::editing
