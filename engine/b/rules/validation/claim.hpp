#pragma once

#include "engine/b/rules/model/schema.hpp"
#include "engine/b/rules/typing/translation.hpp"
#include "obligations/sets/sequent.hpp"

#include <cstdint>
#include <vector>

namespace uriel::engine::b::rules {

/// What is put for the jokers. Only `General` covers every instance; the others are special cases,
/// in which values can be found.
enum class Instances : std::uint8_t {
    General,  ///< a joker that may mention variables is any function of them
    Cases,    ///< it has one value on some set of their values, and another elsewhere
    Mentions, ///< it is one of the variables, more or less, where the types allow
    Infinite, ///< as `Cases`, and each other set of integers is NATURAL
    /// No joker mentions a variable that it is not known to; no special case, but a diagnosis.
    Independent,
};

/// A schema, in one reading of `statement()`, as a sequent.
class Claim {
public:
    /// The schema and the reading outlive the claim.
    Claim(const Schema& schema, const Reading& reading, Instances instances,
          const logic::sets::IntegerBounds& bounds);

    [[nodiscard]] const obligations::sets::Sequent& sequent() const { return sequent_; }
    /// A counterexample to the sequent as values for the jokers.
    [[nodiscard]] std::vector<obligations::NamedValue>
    explain(const std::vector<obligations::NamedValue>& values) const;

private:
    [[nodiscard]] logic::Terms variables(const JokerSet& names, bool outside) const;
    [[nodiscard]] logic::Term meaning(const std::string& name, logic::Type type,
                                      bool outside) const;
    [[nodiscard]] Interpretation interpretation(bool outside) const;
    [[nodiscard]] std::string term_name(const std::string& name, bool outside) const;

    const Schema& schema_;
    const Reading& reading_;
    Instances instances_;
    obligations::sets::Sequent sequent_;
};

} // namespace uriel::engine::b::rules
