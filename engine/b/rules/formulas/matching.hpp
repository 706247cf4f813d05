#pragma once

#include "engine/b/rules/formulas/formula.hpp"

#include <map>
#include <stdexcept>
#include <string>

namespace uriel::engine::b::rules {

using Assignment = std::map<std::string, Formula>;

/// Puts formulas for jokers as text would be put, with no care for lists or binders.
Formula replace_jokers(const Formula& formula, const Assignment& values);

/// An instance that is no formula: a binder over something that is no variable, say.
class NoInstance : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

/// The values found so far for the jokers of one rule.
class Filter {
public:
    Filter() = default;
    /// Only the jokers in `lists`, which outlives the filter, stand for several items of a literal.
    explicit Filter(const JokerSet& lists) : lists_(&lists) {}

    /// Extends the filter so that it turns the pattern into the formula. After a failure it may
    /// hold leftovers.
    bool match(const Formula& pattern, const Formula& formula);
    /// The instance in normal form, its substitutions carried out. A joker without a value becomes
    /// an identifier. Throws `NoInstance`.
    [[nodiscard]] Formula apply(const Formula& pattern) const;

    [[nodiscard]] const Assignment& values() const { return values_; }

private:
    /// Where a formula stands, which decides what a comma in it means.
    enum class Place : std::uint8_t { Operand, Items, Whole };

    bool match(const Formula& pattern, const Formula& formula, Place place);
    bool match_joker(const std::string& name, const Formula& formula, Place place);
    [[nodiscard]] Formula apply(const Formula& pattern, Place place) const;
    [[nodiscard]] bool is_list(const std::string& name) const;
    static Place place_of_child(const Formula& parent, std::size_t position, Place place);

    Assignment values_;
    const JokerSet* lists_ = nullptr;
};

/// `name$n` for the least n with which it is spelled like none of `taken`; it keeps its type.
Formula renamed(const Formula& name, const Formulas& taken);

/// Replaces the free occurrences of the names, all at once. Binders are renamed rather than
/// capture.
Formula substitute(const Formula& formula, const Formulas& names, const Formulas& values);

/// A subformula, with what is needed to replace it.
struct Occurrence {
    const Formula& formula;
    const Formulas& bound; ///< the variables bound there, innermost binder first
    const std::function<Formula(const Formula&)>& replaced_by; ///< gives the whole
};
/// Offers the subformulas from right to left until one is accepted.
bool find_rightmost(const Formula& whole, const std::function<bool(const Occurrence&)>& accept);

} // namespace uriel::engine::b::rules
