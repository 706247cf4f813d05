#pragma once

#include "engine/laws/law.hpp"
#include "engine/program/code.hpp"

#include <cstddef>
#include <optional>
#include <span>
#include <string>
#include <string_view>
#include <vector>

namespace uriel::engine {

/// The answer to "what breaks this proviso?", made from a truth value or from a search's result.
class Breach {
public:
    // NOLINTBEGIN(google-explicit-constructor)
    Breach(bool holds) : found_(!holds) {}
    Breach(std::optional<logic::Term> culprit);
    Breach(std::optional<std::string> culprit);
    // NOLINTEND(google-explicit-constructor)

private:
    friend class Attempt;
    bool found_ = false;
    decltype(Refusal::culprit) culprit_;
};

/// What a law works with: its input, and the place where it records what it needs and owes. All
/// texts are literals.
class Attempt {
public:
    const Scope& scope;
    const Program& focus;
    const int line;

    [[nodiscard]] bool has(std::size_t position) const { return position < arguments_.size(); }
    [[nodiscard]] const LawArgument& argument(std::size_t position) const {
        return arguments_.at(position);
    }
    template <typename Kind> [[nodiscard]] const Kind& get(std::size_t position) const {
        return std::get<Kind>(argument(position));
    }

    /// A proviso without which the law would be unsound. When it is false, the law gives up.
    [[nodiscard]] bool needs(std::string_view proviso, Breach breach);
    /// Likewise, for what only says which programs and arguments the law is about.
    [[nodiscard]] bool expects(std::string_view proviso, Breach breach);
    /// For a safeguard that is neither a refusal nor an obligation.
    [[nodiscard]] bool heeds(std::string_view safeguard) const;

    void owe(std::string_view kind, logic::Term given, logic::Term goal);
    void owe(logic::Term given, const Duties& duties);
    /// One that has its own context, since it speaks of values that no name in scope holds.
    void owe(Owed owed);
    /// The expressions have become code.
    void executes(std::span<const logic::Term> expressions);

    [[nodiscard]] Program specification(logic::Terms frame, logic::Term pre,
                                        logic::Term post) const;

private:
    friend class Refinement;
    Attempt(const Law& law, const Scope& in, const Program& program, const LawArguments& arguments,
            int at_line);
    /// What a law may take for granted: kinds, types, and names that are in scope.
    bool arguments_are_valid();
    std::optional<std::string> fault_in_argument(std::size_t position) const;

    const Law& law_;
    const LawArguments& arguments_;
    Refusal refusal_;
    Duties owed_;
    logic::Terms executed_;
    std::vector<Owed> owed_whole_;
};

} // namespace uriel::engine
