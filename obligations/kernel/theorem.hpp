// Private to uriel: not installed.
#pragma once

#include "obligations/kernel/sequent.hpp"
#include "obligations/kernel/trace.hpp"

namespace uriel::obligations::kernel {

/// A sequent that holds. Only the rules of this folder can make one.
class Theorem {
public:
    [[nodiscard]] const Sequent& sequent() const { return sequent_; }
    /// The positions of the theory's statements that the proof needs, in order.
    [[nodiscard]] const std::vector<std::size_t>& statements() const { return statements_; }
    /// What was believed with no proof.
    [[nodiscard]] const std::vector<std::string>& oracles() const { return oracles_; }
    /// The costliest that it needed of "simplifier", "evaluator", "z3" and "cvc5".
    [[nodiscard]] const std::string& by() const { return by_; }
    [[nodiscard]] const std::shared_ptr<const Trace>& trace() const { return trace_; }

private:
    friend class Branch;
    friend class GroundBranch;
    friend class Inference;
    friend class Rules;
    friend class SetBranch;
    friend class SetRules;

    Theorem(Sequent sequent, Trace trace, std::string by = "simplifier")
        : sequent_(std::move(sequent)), by_(std::move(by)),
          trace_(std::make_shared<const Trace>(std::move(trace))) {}

    Sequent sequent_;
    std::vector<std::size_t> statements_;
    std::vector<std::string> oracles_;
    std::string by_;
    std::shared_ptr<const Trace> trace_;
};

/// A rule, read backwards from its conclusion: if the premises hold, so does that.
class Inference {
public:
    [[nodiscard]] Rule rule() const { return step_.rule; }
    [[nodiscard]] const Sequent& conclusion() const { return conclusion_; }
    [[nodiscard]] const std::vector<Sequent>& premises() const { return premises_; }
    /// The last premise: the only one, or that in which the work goes on.
    [[nodiscard]] const Sequent& premise() const { return premises_.back(); }
    /// The names that the rule made for a premise.
    [[nodiscard]] const Terms& names(std::size_t premise = 0) const { return names_.at(premise); }

    /// Takes a theorem for each premise, in order, and of exactly that sequent.
    [[nodiscard]] Theorem conclude(const std::vector<Theorem>& proofs) const;

private:
    friend class Branch;
    friend class Rules;
    friend class SetRules;

    Inference(Sequent conclusion, Step step, std::vector<Sequent> premises,
              std::vector<Terms> names = {});

    Sequent conclusion_;
    Step step_;
    std::vector<Sequent> premises_;
    std::vector<Terms> names_;
};

} // namespace uriel::obligations::kernel
