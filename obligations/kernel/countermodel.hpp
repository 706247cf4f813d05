// Private to uriel: not installed.
#pragma once

#include "logic/values/evaluator.hpp"
#include "obligations/kernel/theorem.hpp"

#include <functional>
#include <optional>

namespace uriel::obligations {

namespace sets {
class Premises;
}

/// As the user wrote it, but for its names.
struct Claim {
    Terms hypotheses;
    Term goal;
    Terms axioms;
};

/// An irrational value for a real name: a root of a polynomial, between two rationals.
struct Root {
    Term name;
    /// That of the highest power first.
    std::vector<Number> coefficients;
    Number low;
    Number high;

    [[nodiscard]] Number at(const Number& point) const;
    /// The polynomial, in that unknown.
    [[nodiscard]] Term in(Term unknown) const;
};

/// Values that are proposed as a counterexample.
struct Counterexample {
    logic::Valuation values;
    /// The number of members of each declared type that `carriers` does not list; 0 leaves it open.
    std::int64_t universe = 1;
    /// Set when the claim is false only for some choice of the unspecified values: the choice, and
    /// a term that was given it.
    std::optional<std::pair<std::int64_t, Term>> unspecified;
    /// What must also hold of these values, and is beyond the evaluator.
    Terms undecided;
    logic::Carriers carriers;
    /// For names that `values` leaves out.
    std::vector<Root> roots;
};

namespace kernel {

/// Values under which a sequent is false. Only a `Gate` can make one.
class Countermodel {
public:
    [[nodiscard]] const Sequent& sequent() const { return sequent_; }
    /// The conjunct of the goal that fails, as a premise of `Rules::split`.
    [[nodiscard]] std::size_t part() const { return part_; }
    [[nodiscard]] const Counterexample& values() const { return values_; }
    /// "evaluator", or the solver that proved what the evaluator could not finish.
    [[nodiscard]] const std::string& by() const { return by_; }

private:
    friend class Gate;
    Countermodel(Sequent sequent, std::size_t part, Counterexample values, std::string by)
        : sequent_(std::move(sequent)), part_(part), values_(std::move(values)),
          by_(std::move(by)) {}

    Sequent sequent_;
    std::size_t part_;
    Counterexample values_;
    std::string by_;
};

/// The one way to `refuted`. It takes its conditions from the sequent itself: every hypothesis,
/// every axiom, and the denial of one conjunct of the goal.
class Gate {
public:
    /// Is asked for a theorem of a sequent whose hypotheses give the values.
    using Confirmer = std::function<std::optional<Theorem>(const Sequent&)>;
    using Restriction = std::function<Terms(const sets::Premises&)>;

    /// For a premise of `Rules::split`.
    Gate(const Inference& split, std::size_t part);
    /// Likewise in set theory, where a name may stand for an infinite set. The conditions are put
    /// as `SetRules::hypotheses_of` puts them, so a defined name needs no value. `restrict` may add
    /// to them, which can only lose models. `simplified` gets what became of them.
    Gate(const Inference& split, std::size_t part, const Restriction& restrict,
         sets::Premises& simplified);

    [[nodiscard]] const Claim& claim() const { return claim_; }
    [[nodiscard]] const std::shared_ptr<const Theory>& theory() const { return whole_.theory; }

    /// Drops the condition that the theorem concludes. Its hypotheses must be among the others, so
    /// it is true wherever the conditions that are left are.
    void discharge(const Theorem& theorem);

    /// Nothing unless the values have their types, and every condition is true of them under one
    /// choice of the unspecified values. Without a confirmer, the evaluator must decide each.
    [[nodiscard]] std::optional<Countermodel> confirm(Counterexample proposed,
                                                      const Confirmer& confirmer = {}) const;

private:
    Sequent whole_;
    std::size_t part_;
    Claim claim_;
    bool of_sets_ = false;
};

/// Whether the axiom is about the standard model alone: it reaches no name, no symbol, no declared
/// type, and no function without a definition. Users are trusted that it is true there.
bool is_closed(Term axiom, const Definitions* definitions = nullptr);

} // namespace kernel
} // namespace uriel::obligations
