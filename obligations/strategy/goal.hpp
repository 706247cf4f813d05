#pragma once

#include "obligations/strategy/session.hpp"
#include "obligations/theories/saturation.hpp"

#include <functional>
#include <list>

namespace uriel::obligations {

struct Proof {
    std::string by;
    /// The positions of the statements that it needs.
    std::vector<std::size_t> statements;

    /// Takes in the proof of another part.
    void add(const Proof& other);
};

/// What a proof may use, besides its hypotheses.
struct Background {
    Session* session = nullptr;
    const Definitions* definitions = nullptr;
    Terms statements;
    /// How folds over several variables are taken.
    Subject folds = Subject::NestedFold;
};

/// A sequent under attack. Each call goes on from where the last one stopped.
class Goal {
public:
    Goal(Background background, const Terms& hypotheses, Term conclusion);

    /// Asks after each round of instances, up to this one, with little effort.
    std::optional<Proof> by_rounds(int last_round);
    /// Gives every solver this effort, with all quantifiers and non-linear arithmetic left to it.
    std::optional<Proof> by_portfolio(std::uint32_t effort);

    /// The hypotheses in normal form, and the equations that have defined names away.
    [[nodiscard]] Terms known();
    [[nodiscard]] const Background& background() const { return background_; }
    [[nodiscard]] Sequent& sequent() { return sequent_; }
    [[nodiscard]] int rounds() const;
    /// For `--emit-smt`, when no query proved it.
    void emit_as_open();

private:
    void take_apart(const std::vector<Terms>& witnesses);
    /// Proves the parts that are left, up to the first at which the method fails.
    std::optional<Proof> by_parts(const std::function<std::optional<Proof>(Goal&)>& method);
    std::optional<Proof> ask_about_round();
    std::optional<Proof> ask(const smt::Query& query, std::span<const smt::Attempt> attempts);

    Background background_;
    Sequent sequent_;
    std::optional<Saturation> saturation_;
    /// From before the instances grew many.
    std::vector<smt::Query> early_queries_;
    bool effort_was_spent_ = false; // by the last query
    /// Where a predicate stands for several quantified claims, the instances for one only distract
    /// from the others. Each is then a goal of its own, and is removed when it is proved.
    std::list<Goal> parts_;
    std::optional<Proof> of_parts_;
    bool is_part_ = false;
};

} // namespace uriel::obligations
