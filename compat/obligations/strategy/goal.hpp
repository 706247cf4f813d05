#pragma once

#include "obligations/dispatch/session.hpp"
#include "obligations/strategy/rounds.hpp"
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

/// Deprecated: `Rounds` does this, and gives theorems. Each call goes on from where the last one
/// stopped.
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

    /// For the adapters of the strategies.
    [[nodiscard]] Rounds& work() { return rounds_; }
    Goal(Background background, const kernel::Sequent& sequent);

private:
    Background background_;
    Rounds rounds_;
    Sequent sequent_;
};

std::optional<Proof> as_proof(const std::optional<kernel::Theorem>& theorem);

} // namespace uriel::obligations
