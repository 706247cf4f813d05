// Private to uriel: not installed.
#pragma once

#include "obligations/strategy/reduction.hpp"
#include "obligations/strategy/saturator.hpp"

#include <list>

namespace uriel::obligations {

/// The work on one sequent by rounds of instances. Each call goes on from where the last stopped.
class Rounds {
public:
    Rounds(Session& session, Guidance guidance, kernel::Sequent sequent);

    /// Asks after each round of instances, up to this one, with little effort.
    std::optional<Theorem> by_rounds(int last_round);
    /// Gives every solver this effort, with all quantifiers and non-linear arithmetic left to it.
    std::optional<Theorem> by_portfolio(std::uint32_t effort);

    /// The work on another sequent, in the same setting.
    [[nodiscard]] Rounds on(const kernel::Sequent& sequent) const {
        return {*session_, guidance_, sequent};
    }
    /// From the sequent to its normal form, which the other strategies start from.
    [[nodiscard]] Reduction normalised() const;
    /// Names that stand for the variables of a quantifier that was opened beforehand.
    void add_witnesses(const Terms& names);

    [[nodiscard]] kernel::Branch& branch() { return branch_; }
    [[nodiscard]] const NormalForm& form() const { return branch_.form(); }
    [[nodiscard]] const Guidance& guidance() const { return guidance_; }
    [[nodiscard]] Session& session() const { return *session_; }
    [[nodiscard]] int rounds() const;
    /// For `--emit-smt`, when no query proved it.
    void emit_as_open();

private:
    using Leaf = kernel::Branch::Leaf;

    void take_apart(const std::vector<Terms>& witnesses);
    /// Proves the parts that are left, up to the first at which the method fails.
    std::optional<Theorem> by_parts(const std::function<std::optional<Theorem>(Rounds&)>& method);
    std::optional<Theorem> ask_about_round();
    std::optional<Theorem> ask(const Leaf& leaf, std::span<const smt::Attempt> attempts);

    Session* session_;
    Guidance guidance_;
    kernel::Branch branch_;
    std::vector<Terms> witnesses_;
    std::optional<Saturator> saturator_;
    /// From before the instances grew many.
    std::vector<Leaf> early_leaves_;
    bool effort_was_spent_ = false; // by the last query

    /// Where a predicate stands for several quantified claims, the instances for one only distract
    /// from the others. Each is then a sequent of its own, and is removed when it is proved.
    std::optional<kernel::Inference> ways_;
    std::list<Rounds> parts_;
    std::vector<Theorem> of_parts_;
    bool is_part_ = false;
};

/// The conjunction of the denials, with each disjunct in turn for the one at this position.
Terms ways_at(Terms denials, std::size_t position);

} // namespace uriel::obligations
