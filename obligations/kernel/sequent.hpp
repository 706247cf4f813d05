// Private to uriel: not installed.
#pragma once

#include "obligations/normal/normaliser.hpp"

#include <memory>
#include <mutex>
#include <stdexcept>

namespace uriel::obligations::kernel {

/// A rule was asked for a step that it does not allow. The message names the side condition.
class Refused : public std::runtime_error {
public:
    using std::runtime_error::runtime_error;
};

void require(bool side_condition, const char* otherwise);
/// Gives the term, once it is known to have no loose bound variable and no private name.
Term admitted(Term term);

/// What a proof may depend on besides its hypotheses. The free names here are among those of the
/// sequent: they are not generalised.
struct Theory {
    struct Statement {
        Term formula;
        bool is_axiom = false; ///< else a lemma
    };
    /// The functions whose equations and result types hold.
    Definitions definitions;
    std::vector<Statement> statements;
};

/// Hypotheses that many sequents have in common: a persistent list of layers. What is computed from
/// a layer is computed once.
class Hypotheses {
public:
    Hypotheses(std::shared_ptr<const Hypotheses> earlier, Terms own);

    [[nodiscard]] const Hypotheses* earlier() const { return earlier_.get(); }
    [[nodiscard]] const Terms& own() const { return own_; }
    /// These speak of the earlier layers too.
    [[nodiscard]] Terms all() const;
    [[nodiscard]] std::uint32_t newest() const { return newest_; }
    [[nodiscard]] bool is_in_set_theory() const { return in_set_theory_; }
    /// Differs, but for a collision of 128 bits, whenever the formulas do.
    [[nodiscard]] const std::string& digest() const;

private:
    friend class SetRules;
    struct SetMemo;

    std::shared_ptr<const Hypotheses> earlier_;
    Terms own_;
    std::uint32_t newest_ = 0;
    bool in_set_theory_ = true;
    mutable std::mutex lock_;
    mutable std::string digest_;
    mutable std::shared_ptr<SetMemo> set_memo_;
};

/// The claim that, for all values of the free names, the theory and the hypotheses imply the goal.
/// A declared type is any non-empty set.
struct Sequent {
    std::shared_ptr<const Hypotheses> shared; ///< may be null
    Terms local;
    Term goal;
    std::shared_ptr<const Theory> theory; ///< may be null

    /// The shared ones and the local ones, as they were given.
    [[nodiscard]] Terms hypotheses() const;
    [[nodiscard]] bool assumes(Term formula) const;
    /// The greatest serial number of its names. Refuses a sequent that is not made of formulas.
    [[nodiscard]] std::uint32_t newest() const;
    [[nodiscard]] bool is_in_set_theory() const;

    /// The same sequent with one more hypothesis, or with another goal.
    [[nodiscard]] Sequent with(Term hypothesis) const;
    [[nodiscard]] Sequent for_goal(Term other) const;

    /// The shared hypotheses and the theory must be the very same objects.
    bool operator==(const Sequent& other) const = default;
};

} // namespace uriel::obligations::kernel
