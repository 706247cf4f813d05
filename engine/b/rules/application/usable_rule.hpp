#pragma once

#include "engine/b/rules/model/schema.hpp"
#include "obligations/model/obligation.hpp"

#include <map>
#include <mutex>
#include <string>
#include <utility>
#include <vector>

namespace uriel::engine::b::rules {

/// A rule made ready to be applied, from several threads at once.
class UsableRule {
public:
    /// Throws `Malformed`.
    UsableRule(Rule rule, const logic::sets::IntegerBounds& bounds);

    [[nodiscard]] const Rule& rule() const { return rule_; }
    [[nodiscard]] const Parts& parts() const { return parts_; }
    [[nodiscard]] const Schema& schema() const { return schema_; }
    /// In normal form.
    [[nodiscard]] const Formula& pattern() const { return pattern_; }
    [[nodiscard]] const obligations::FactPtr& fact() const { return fact_; }

    /// Gives identifiers to the jokers that matching left without a value, and returns the fact
    /// that covers the instance. Throws `NoInstance` for one that no validation speaks of.
    obligations::FactPtr admit(Filter& filter) const;

private:
    void name_the_rest(Filter& filter) const;
    void check_lists(const Filter& filter) const;
    [[nodiscard]] Assignment coinciding_variables(const Filter& filter) const;

    Rule rule_;
    logic::sets::IntegerBounds bounds_;
    Parts parts_;
    Schema schema_;
    Formula pattern_;
    JokerSet jokers_;
    std::vector<std::pair<std::string, std::string>> kept_apart_;
    obligations::FactPtr fact_;
    mutable std::mutex mutex_;
    mutable std::map<std::string, obligations::FactPtr> special_facts_;
};

} // namespace uriel::engine::b::rules
